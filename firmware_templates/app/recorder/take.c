#include "take.h"

#include "button.h"
#include "crc32.h"
#include "pulses.h"
#include "records.h"

/* The flash comes after the first sample, so that its start is in the recording. */
#define FLASH_DELAY CLOCK_MS(1000U)
#define FLASH_LENGTH CLOCK_MS(1000U)
/* 1.25 s. With the FIFO's wait and the slowest erase, a power cut then costs under 2 s. */
#define WAITING_SAMPLES ((5U * CONFIG_SAMPLES_PER_S) / 4U)

typedef struct {
    imu_sample_t sample;
    uint64_t time;
    uint32_t check;
} waiting_t;

static waiting_t waiting[WAITING_SAMPLES];
static uint32_t waiting_count;
static uint8_t waiting_flags;
static uint32_t samples_stored;
static uint32_t check;
static pulses_t flash;
static fault_t fault;

void take_open(void) {
    records_open();
    records_begin(RECORD_TAKE);
}

void take_restart(void) {
    samples_stored = 0U;
    check = 0U;
    if (flash.pattern.count == 0U) {
        flash.pattern.count = 1U;
        flash.pattern.length = FLASH_LENGTH;
        flash.start = clock_now() + FLASH_DELAY;
    }
}

fault_t take_fault(void) {
    return fault;
}

bool take_flashing(uint64_t now, uint64_t *edge) {
    return pulses_high(&flash, now, edge);
}

/* Returns how many of the waiting samples it stored. */
static uint32_t write_record(uint32_t from) {
    uint32_t to = from;
    while ((to < waiting_count) && records_add(&waiting[to].sample)) {
        to++;
    }
    const record_facts_t facts = {samples_stored + from, waiting[from].time, waiting[to - 1U].check,
                                  waiting_flags};
    return records_write(&facts) ? (to - from) : 0U;
}

void take_flush(void) {
    uint32_t done = 0U;
    while ((done < waiting_count) && (fault == FAULT_NONE)) {
        if (records_need_sector()) {
            fault = records_next_sector();
        } else {
            done += write_record(done);
        }
    }
    samples_stored += waiting_count;
    waiting_count = 0U;
}

/* The host computes the same from the stored samples, and so checks every decision. */
static void note_decision(const fog_decision_t *decision) {
    const int32_t words[4] = {decision->score, decision->freeze ? 1 : 0, decision->cue ? 1 : 0,
                              decision->state};
    check = crc32_add(check, words, sizeof words);
}

static uint8_t flags_at(uint64_t time) {
    uint64_t unused = CLOCK_NEVER;
    return (uint8_t)((button_was_down(time) ? RECORD_BUTTON : 0U) |
                     (take_flashing(time, &unused) ? RECORD_FLASH : 0U));
}

void take_add(const block_t *block) {
    const imu_batch_t *const batch = &block->batch;
    for (uint32_t i = 0U; i < batch->count; i++) {
        const uint32_t later = batch->count - 1U - i;
        const uint64_t time = batch->last_at - (later * IMU_PERIOD);
        const uint8_t flags = flags_at(time);
        if (flags != waiting_flags) {
            take_flush();
            waiting_flags = flags;
        }
        if ((later == 0U) && block->decision.ready) {
            note_decision(&block->decision);
        }
        const waiting_t next = {batch->samples[i], time, check};
        waiting[waiting_count++] = next;
        if (waiting_count == WAITING_SAMPLES) {
            take_flush();
        }
    }
}
