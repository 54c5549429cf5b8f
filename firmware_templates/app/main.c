/* The cueing device: check itself, then read the IMU, decide, cue and keep the diary.
 *
 * Every fault takes one path: the cue goes off, and the IMU and the detector start afresh. */
#include "../selftest/fog_selftest.h"

#include "clock.h"
#include "crc32.h"
#include "diary.h"
#include "imu.h"
#include "outputs.h"
#include "serial.h"

/* Reading this many samples takes about 10 ms. */
#define BLOCK_SAMPLES 16U
#define READ_TIME CLOCK_MS(15U)
#define LONGEST_WAIT CLOCK_MS(250U)
#define SAMPLE_PERIOD ((((uint64_t)HAL_TICKS_PER_S * 1000U) / FOG_RATE_MILLIHZ) + 1U)
/* A fault after a run this long is retried at once. One that comes sooner is blinked first. */
#define GOOD_RUN CLOCK_MS(10000U)

/* Set by the linker script. */
extern const uint8_t link_image_start[];
extern const uint32_t link_image_crc[];

void app_main(void);

static fog_state_t detector;
static uint32_t samples_fed;
static uint32_t hop_left;
static bool cueing;

static fault_t check_self(void) {
    const uintptr_t size = (uintptr_t)link_image_crc - (uintptr_t)link_image_start;
    if (crc32_of(link_image_start, (uint32_t)size) != link_image_crc[0]) {
        return FAULT_IMAGE;
    }
    fog_selftest_failure_t failure;
    return fog_selftest(&detector, &failure) ? FAULT_NONE : FAULT_SELFTEST;
}

/* The samples must not go past the end of the hop, so that the detector takes them all. */
static void feed(const imu_sample_t *samples, uint32_t count) {
    static const uint8_t axes[FOG_CHANNELS] = CONFIG_CHANNEL_AXES;
    int16_t block[BLOCK_SAMPLES * FOG_CHANNELS];
    int16_t *next = block;
    for (uint32_t i = 0U; i < count; i++) {
        for (uint32_t channel = 0U; channel < FOG_CHANNELS; channel++) {
            *next++ = samples[i].axes[axes[channel]];
        }
    }

    fog_decision_t decision;
    (void)fog_feed(&detector, block, (uint16_t)count, &decision);
    samples_fed += count;
    hop_left = (count == hop_left) ? FOG_HOP : (hop_left - count);
    if (decision.ready) {
        cueing = decision.cue;
        outputs_set_cue(cueing);
        serial_decision(samples_fed, &decision);
        diary_note_cue(cueing);
    }
}

/* Takes a block from the FIFO, and says when to come back: at once if there may be more, and else
 * when the hop should be complete. */
static fault_t read_block(uint64_t *next_read) {
    const uint64_t now = clock_now();
    const uint32_t limit = (hop_left < BLOCK_SAMPLES) ? hop_left : BLOCK_SAMPLES;
    imu_sample_t samples[BLOCK_SAMPLES];
    uint32_t count = 0U;
    const fault_t fault = fault_of(imu_read(samples, limit, &count));
    if ((fault == FAULT_NONE) && (count > 0U)) {
        feed(samples, count);
    }
    const uint32_t awaited = (hop_left < BLOCK_SAMPLES) ? hop_left : BLOCK_SAMPLES;
    const uint64_t wait = (count == limit) ? 0U : (awaited * SAMPLE_PERIOD);
    *next_read = now + ((wait < LONGEST_WAIT) ? wait : LONGEST_WAIT);
    return fault;
}

static fault_t run_until_fault(void) {
    fault_t fault = fault_of(imu_start());
    if (fault == FAULT_NONE) {
        serial_start();
    }
    fog_init(&detector);
    samples_fed = 0U;
    hop_left = FOG_HOP;
    cueing = false;

    uint64_t next_read = 0U;
    while (fault == FAULT_NONE) {
        const uint64_t edge = outputs_update();
        /* A read that would make a beat late waits until after the beat. */
        const uint64_t now = clock_now();
        const uint64_t read_at = (next_read > now) ? next_read : now;
        if (edge <= (read_at + (cueing ? READ_TIME : 0U))) {
            clock_sleep_until(edge);
        } else {
            clock_sleep_until(read_at);
            fault = read_block(&next_read);
        }
    }
    return fault;
}

void app_main(void) {
    outputs_start();
    const bool by_watchdog = hal_clocks_start();
    clock_start();
    hal_uart_start();
    serial_boot(by_watchdog);

    /* The replay can outlast the watchdog, which is not needed while the cue is held off. */
    const fault_t defect = check_self();
    hal_watchdog_start();
    while (defect != FAULT_NONE) {
        serial_fault(defect);
        outputs_blink(defect);
    }

    diary_open(by_watchdog);
    for (;;) {
        const uint64_t started = clock_now();
        const fault_t fault = run_until_fault();
        outputs_set_cue(false);
        serial_fault(fault);
        diary_note_fault(fault);
        if ((clock_now() - started) < GOOD_RUN) {
            outputs_blink(fault);
        }
    }
}
