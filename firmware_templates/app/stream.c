#include "stream.h"

#include "../selftest/fog_selftest.h"
#include "serial.h"

#define LONGEST_WAIT CLOCK_MS(260U)

static fog_state_t detector;
static uint32_t samples_fed;
static uint32_t hop_left;
static uint64_t due;
static bool resting;

bool stream_selftest(void) {
    fog_selftest_failure_t failure;
    return fog_selftest(&detector, &failure);
}

fault_t stream_start(void) {
    const fault_t fault = fault_of(imu_start());
    if (fault == FAULT_NONE) {
        serial_start();
    }
    fog_init(&detector);
    samples_fed = 0U;
    hop_left = FOG_HOP;
    due = 0U;
    resting = false;
    return fault;
}

uint64_t stream_due(void) {
    return due;
}

/* A block ends with its hop, so that the detector takes all of it. */
static uint32_t block_samples(void) {
    return (hop_left < IMU_MOST_SAMPLES) ? hop_left : IMU_MOST_SAMPLES;
}

static void feed(const imu_batch_t *batch, fog_decision_t *decision) {
    static const uint8_t axes[FOG_CHANNELS] = CONFIG_CHANNEL_AXES;
    int16_t values[IMU_MOST_SAMPLES * FOG_CHANNELS];
    int16_t *next = values;
    for (uint32_t i = 0U; i < batch->count; i++) {
        for (uint32_t channel = 0U; channel < FOG_CHANNELS; channel++) {
            *next++ = batch->samples[i].axes[axes[channel]];
        }
    }
    (void)fog_feed(&detector, values, (uint16_t)batch->count, decision);
    samples_fed += batch->count;
    hop_left = (batch->count == hop_left) ? FOG_HOP : (hop_left - batch->count);
}

fault_t stream_read(block_t *block) {
    imu_batch_t *const batch = &block->batch;
    const fault_t fault = fault_of(imu_read(batch, block_samples()));
    if (fault != FAULT_NONE) {
        return fault;
    }
    block->decision.ready = false;
    if (batch->count > 0U) {
        feed(batch, &block->decision);
    }
    block->samples_fed = samples_fed;
    const uint32_t awaited = (batch->left < block_samples()) ? (block_samples() - batch->left) : 0U;
    due = batch->read_at + clock_earlier(awaited * IMU_PERIOD, LONGEST_WAIT);
    return FAULT_NONE;
}

fault_t stream_follow_rest(void) {
#ifdef FOG_RESTS
    if (CONFIG_GYRO && (fog_resting(&detector) != resting)) {
        resting = !resting;
        return fault_of(resting ? imu_gyro_stop() : imu_gyro_restart(FOG_GYRO_START_SAMPLES));
    }
#endif
    return FAULT_NONE;
}
