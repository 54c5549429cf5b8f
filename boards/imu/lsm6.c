#include "lsm6.h"

#include "bus.h"
#include "stuck.h"

#define WHO_AM_I 0x0FU
#define CTRL1_XL 0x10U
#define CTRL2_G 0x11U
#define CTRL3_C 0x12U
#define CTRL3_C_SW_RESET 0x01U
#define CTRL3_C_IF_INC 0x04U
#define CTRL3_C_BDU 0x40U
#define OUT_TEMP 0x20U

/* Both sensors stay in high-performance mode, where they filter to below half the rate. */
#define ACC_SETTING ((CONFIG_RATE_CODE << 4) | (CONFIG_ACC_RANGE_CODE << 2))
#define GYRO_SETTING (CONFIG_GYRO ? ((CONFIG_RATE_CODE << 4) | (CONFIG_GYRO_RANGE_CODE << 1)) : 0U)
#define BUS_SETTING (CTRL3_C_BDU | CTRL3_C_IF_INC)

#define RESET_MS 10U
/* The gyroscope turns on in 70 ms, and its filters settle in a few samples more. */
#define SETTLE_MS 300U
/* The first sample after a change of FIFO mode is invalid, and may be incomplete. */
#define DISCARDED_SAMPLES 2U
#define SILENT_MS 500U
/* Long enough that a flash erase and both clocks' errors stay within a quarter of the count. */
#define RATE_WINDOW_S 8U
#define WINDOW_SAMPLES (RATE_WINDOW_S * CONFIG_SAMPLES_PER_S)
#define FOR_EVER UINT32_MAX

static uint32_t to_discard;
static uint32_t without_gyro; /* how many of the next samples lack a valid gyroscope */
static uint64_t heard_at;
static uint64_t window_start;
static uint32_t window_samples;
static uint32_t lifeless;
static uint32_t previous_temperature;

/* Also shows a sensor that has reset itself, and a data line that reads all zeros or all ones. */
static imu_status_t check_settings(void) {
    uint8_t found[4];
    if (!bus_read(WHO_AM_I, found, 4U)) {
        return IMU_NO_ANSWER;
    }
    const uint32_t gyro_setting = (without_gyro == FOR_EVER) ? 0U : GYRO_SETTING;
    const bool intact = (found[0] == lsm6_identity) && (found[1] == ACC_SETTING) &&
                        (found[2] == gyro_setting) && (found[3] == BUS_SETTING);
    return intact ? IMU_OK : IMU_STUCK;
}

imu_status_t imu_start(void) {
    uint8_t identity = 0U;
    bus_restart();
    if (!bus_read(WHO_AM_I, &identity, 1U)) {
        return IMU_NO_ANSWER;
    }
    if (identity != lsm6_identity) {
        return IMU_WRONG_CHIP;
    }

    if (!bus_write(CTRL2_G, 0U) || !bus_write(CTRL3_C, CTRL3_C_SW_RESET | CTRL3_C_IF_INC)) {
        return IMU_NO_ANSWER;
    }
    clock_wait_ms(RESET_MS);
    if (!bus_write(CTRL3_C, BUS_SETTING) || !lsm6_fifo_configure() ||
        !bus_write(CTRL1_XL, ACC_SETTING) || !bus_write(CTRL2_G, GYRO_SETTING)) {
        return IMU_NO_ANSWER;
    }
    clock_wait_ms(SETTLE_MS);
    if (!lsm6_fifo_start()) {
        return IMU_NO_ANSWER;
    }

    to_discard = DISCARDED_SAMPLES;
    without_gyro = CONFIG_GYRO ? 0U : FOR_EVER;
    stuck_reset();
    heard_at = clock_now();
    window_start = heard_at;
    window_samples = 0U;
    return check_settings();
}

imu_status_t imu_gyro_stop(void) {
    without_gyro = FOR_EVER;
    return bus_write(CTRL2_G, 0U) ? IMU_OK : IMU_NO_ANSWER;
}

imu_status_t imu_gyro_restart(uint32_t samples) {
    without_gyro = samples;
    return bus_write(CTRL2_G, GYRO_SETTING) ? IMU_OK : IMU_NO_ANSWER;
}

/* If not even the thermometer changes, the whole chip has stopped, and a restart may cure it. */
static imu_status_t check_alive(uint32_t count) {
    uint8_t bytes[2];
    if (!bus_read(OUT_TEMP, bytes, 2U)) {
        return IMU_NO_ANSWER;
    }
    const uint32_t temperature = bytes[0] | ((uint32_t)bytes[1] << 8);
    lifeless = (temperature == previous_temperature) ? (lifeless + count) : count;
    lifeless = lsm6_least(lifeless, stuck_repeats());
    previous_temperature = temperature;
    return (lifeless >= IMU_STUCK_SAMPLES) ? IMU_STUCK : IMU_OK;
}

/* The detector's filters and the cue's time limit count in samples, so the rate must be right. */
static imu_status_t check_rate(uint32_t count) {
    window_samples += count;
    if ((heard_at - window_start) < CLOCK_MS(1000U * RATE_WINDOW_S)) {
        return IMU_OK;
    }
    const uint32_t quarters = (4U * window_samples) / WINDOW_SAMPLES;
    window_start = heard_at;
    window_samples = 0U;
    return ((quarters == 3U) || (quarters == 4U)) ? IMU_OK : IMU_STUCK;
}

static void note_samples(imu_batch_t *batch) {
    for (uint32_t i = 0U; i < batch->count; i++) {
        imu_sample_t *const sample = &batch->samples[i];
        for (uint32_t axis = IMU_GYRO; (without_gyro > 0U) && (axis < IMU_AXES); axis++) {
            sample->axes[axis] = 0;
        }
        stuck_note(sample, without_gyro == 0U);
        if ((without_gyro > 0U) && (without_gyro != FOR_EVER)) {
            without_gyro--;
        }
    }
}

imu_status_t imu_read(imu_batch_t *batch, uint32_t limit) {
    batch->count = 0U;
    batch->left = 0U;
    batch->read_at = clock_now();
    imu_status_t status =
        lsm6_fifo_read(batch, (to_discard > 0U) ? to_discard : limit, without_gyro);
    if (status != IMU_OK) {
        return status;
    }
    if (batch->count > 0U) {
        heard_at = batch->read_at;
    } else if ((batch->read_at - heard_at) > CLOCK_MS(SILENT_MS)) {
        return IMU_STUCK;
    }
    if (to_discard > 0U) {
        to_discard -= batch->count;
        batch->count = 0U;
    }
    const uint32_t age = ((batch->left + lsm6_held_back) * IMU_PERIOD) + (IMU_PERIOD / 2U);
    batch->last_at = batch->read_at - age;
    note_samples(batch);

    status = check_rate(batch->count);
    if ((status == IMU_OK) && (stuck_repeats() > 0U)) {
        status = check_alive(batch->count);
    }
    return (status == IMU_OK) ? check_settings() : status;
}
