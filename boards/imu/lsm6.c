#include "lsm6.h"

#include "bus.h"
#include "clock.h"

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
#define REPEATED_SAMPLES (2U * CONFIG_SAMPLES_PER_S)
/* Long enough that a flash erase and both clocks' errors stay within a quarter of the count. */
#define RATE_WINDOW_S 8U
#define WINDOW_SAMPLES (RATE_WINDOW_S * CONFIG_SAMPLES_PER_S)

static uint32_t discarded;
static uint64_t heard_at;
static uint64_t window_start;
static uint32_t window_samples;
static imu_sample_t previous;
static uint32_t repeats;
static uint32_t previous_temperature;

/* Also shows a sensor that has reset itself, and a data line that reads all zeros or all ones. */
static imu_status_t check_settings(void) {
    uint8_t found[4];
    if (!bus_read(WHO_AM_I, found, 4U)) {
        return IMU_NO_ANSWER;
    }
    const bool intact = (found[0] == lsm6_identity) && (found[1] == ACC_SETTING) &&
                        (found[2] == GYRO_SETTING) && (found[3] == BUS_SETTING);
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

    discarded = 0U;
    repeats = 0U;
    heard_at = clock_now();
    window_start = heard_at;
    window_samples = 0U;
    return check_settings();
}

static void count_repeats(const imu_sample_t *sample) {
    bool same = true;
    for (uint32_t axis = 0U; axis < (3U * LSM6_SENSORS); axis++) {
        same = same && (sample->axes[axis] == previous.axes[axis]);
        previous.axes[axis] = sample->axes[axis];
    }
    repeats = same ? (repeats + 1U) : 0U;
}

/* A working sensor is never free of noise. The thermometer is asked as a second witness, so that
 * a replayed recording with a constant stretch is not taken for a dead converter. */
static imu_status_t check_alive(void) {
    uint8_t bytes[2];
    if (!bus_read(OUT_TEMP, bytes, 2U)) {
        return IMU_NO_ANSWER;
    }
    const uint32_t temperature = bytes[0] | ((uint32_t)bytes[1] << 8);
    if (temperature != previous_temperature) {
        previous_temperature = temperature;
        repeats = 0U;
    }
    return (repeats >= REPEATED_SAMPLES) ? IMU_STUCK : IMU_OK;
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

imu_status_t imu_read(imu_sample_t *samples, uint32_t limit, uint32_t *count) {
    uint32_t level = 0U;
    imu_status_t status = lsm6_fifo_level(&level, discarded > 0U);
    if (level > 0U) {
        heard_at = clock_now();
    } else if ((status == IMU_OK) && ((clock_now() - heard_at) > CLOCK_MS(SILENT_MS))) {
        status = IMU_STUCK;
    }

    *count = 0U;
    for (; (status == IMU_OK) && (level > 0U) && (*count < limit); level--) {
        status = lsm6_fifo_take(&samples[*count], discarded > 0U);
        if (discarded == DISCARDED_SAMPLES) {
            count_repeats(&samples[*count]);
            (*count)++;
        } else if (++discarded == 1U) {
            break; /* taking the first may have used more of the FIFO than one sample's worth */
        }
    }

    if (status == IMU_OK) {
        status = check_rate(*count);
    }
    if ((status == IMU_OK) && (repeats > 0U)) {
        status = check_alive();
    }
    return (status == IMU_OK) ? check_settings() : status;
}
