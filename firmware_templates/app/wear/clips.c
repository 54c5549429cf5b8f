#include "clips.h"

#include "sectors.h"

#define CLIP_SAMPLES (20U * CONFIG_SAMPLES_PER_S)
/* 79 s, or 39 s at 208 Hz: a clip, the longest press, and a cue that delays the writing. */
#define WANTED_SAMPLES ((CONFIG_SAMPLES_PER_S < 104U) ? 4096U : 8192U)
#define KEPT_SAMPLES (CONFIG_CLIPS ? WANTED_SAMPLES : 1U)
/* Enough for samples that do not pack at all. */
#define CLIP_SECTORS (((CLIP_SAMPLES * (CONFIG_GYRO ? 14U : 7U)) / HAL_SECTOR_BYTES) + 1U)
#define MOST_WAITING 4U

/* Samples are counted from the boot. */
typedef struct {
    record_kind_t kind;
    uint32_t start;
    uint32_t end;
    uint64_t end_time;
} clip_t;

static imu_sample_t samples[KEPT_SAMPLES];
static bool cued[KEPT_SAMPLES];
static uint32_t count;
static uint32_t run_start;
static uint64_t last_at;

static clip_t waiting[MOST_WAITING];
static uint32_t asked;
static uint32_t finished;
static bool begun;
static uint32_t next; /* to write, of the clip that is begun */
static bool broken;

void clips_open(void) {
    if (CONFIG_CLIPS) {
        records_open();
    }
}

void clips_restart(void) {
    run_start = count;
}

void clips_add(const imu_batch_t *batch, bool cueing) {
    for (uint32_t i = 0U; i < batch->count; i++) {
        samples[count % KEPT_SAMPLES] = batch->samples[i];
        cued[count % KEPT_SAMPLES] = cueing;
        count++;
        last_at = batch->last_at;
    }
}

bool clips_keep(record_kind_t kind, uint64_t end) {
    const uint32_t later = (last_at > end) ? ((uint32_t)(last_at - end) / IMU_PERIOD) : 0U;
    const uint32_t queued = asked - finished;
    if (broken || (queued == MOST_WAITING) || (sectors_left() < ((queued + 1U) * CLIP_SECTORS)) ||
        ((count - run_start) <= later)) {
        return false;
    }
    const uint32_t before = count - run_start - later;
    const uint32_t length = (before < CLIP_SAMPLES) ? before : CLIP_SAMPLES;
    const clip_t clip = {kind, count - later - length, count - later, end};
    waiting[asked++ % MOST_WAITING] = clip;
    return true;
}

static void write_record(const clip_t *clip) {
    const bool cue = cued[next % KEPT_SAMPLES];
    uint32_t to = next;
    while ((to != clip->end) && (cued[to % KEPT_SAMPLES] == cue) &&
           records_add(&samples[to % KEPT_SAMPLES])) {
        to++;
    }
    const uint32_t flags = (cue ? RECORD_CUE : 0U) | ((to == clip->end) ? RECORD_CLIP_END : 0U);
    const uint64_t age = clock_earlier((clip->end - next) * IMU_PERIOD, clip->end_time);
    const record_facts_t facts = {next - clip->start, clip->end_time - age, 0U, (uint8_t)flags};
    if (records_write(&facts)) {
        next = to;
    }
}

bool clips_work(uint64_t quiet_until) {
    if (broken || (asked == finished)) {
        return false;
    }
    const clip_t *const clip = &waiting[finished % MOST_WAITING];
    if (!begun) {
        begun = true;
        next = clip->start;
        records_begin(clip->kind);
    }
    if ((count - next) > KEPT_SAMPLES) {
        next = count - KEPT_SAMPLES; /* endless cues have let newer samples take their place */
    }
    if ((next - clip->start) >= (clip->end - clip->start)) {
        begun = false;
        finished++;
        return true;
    }

    const bool erases = records_need_sector();
    if ((clock_now() + (erases ? CLOCK_MS(HAL_ERASE_MS) : RECORD_WRITE_TIME)) > quiet_until) {
        return false;
    }
    if (erases) {
        broken = records_next_sector() != FAULT_NONE;
    } else {
        write_record(clip);
    }
    return true;
}
