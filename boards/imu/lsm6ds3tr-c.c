/* The LSM6DS3TR-C's FIFO holds untagged 16-bit words: gyroscope x, y, z, accelerometer x, y, z.
 * A gyroscope that is powered down keeps its three places. */
#include "bus.h"
#include "lsm6.h"

#define FIFO_CTRL3 0x08U
#define FIFO_CTRL3_EVERY_ACC 0x01U
#define FIFO_CTRL3_EVERY_GYRO 0x08U
#define FIFO_RATE (CONFIG_RATE_CODE << 3)
#define FIFO_DATA_OUT 0x3EU

#define SAMPLE_WORDS (3U * LSM6_SENSORS)
#define SAMPLE_BYTES (2U * SAMPLE_WORDS)
#define BURST_SAMPLES (HAL_I2C_MAX_READ / SAMPLE_BYTES)

const uint8_t lsm6_identity = 0x6AU;
/* This family is reported to lose its place in the pattern when a sample arrives just as the FIFO
 * runs empty. */
const uint32_t lsm6_held_back = 1U;

static bool settled;

bool lsm6_fifo_configure(void) {
    return bus_write(FIFO_CTRL3,
                     FIFO_CTRL3_EVERY_ACC | (CONFIG_GYRO ? FIFO_CTRL3_EVERY_GYRO : 0U)) &&
           bus_write(LSM6_FIFO_MODE, FIFO_RATE);
}

bool lsm6_fifo_start(void) {
    settled = false;
    return bus_write(LSM6_FIFO_MODE, FIFO_RATE | LSM6_FIFO_MODE_CONTINUOUS);
}

static imu_status_t read_level(uint32_t *samples) {
    uint8_t status[4];
    if (!bus_read(LSM6_FIFO_STATUS, status, 4U)) {
        return IMU_NO_ANSWER;
    }
    /* This comes first, because the level of a full FIFO reads as 0. */
    if ((status[1] & LSM6_FIFO_STATUS2_OVERRUN) != 0U) {
        return IMU_OVERRUN;
    }

    const uint32_t stored = (status[0] | (((uint32_t)status[1] & 0x07U) << 8)) / SAMPLE_WORDS;
    if (stored <= lsm6_held_back) {
        return IMU_OK;
    }
    const uint32_t next_word = status[2] | (((uint32_t)status[3] & 0x03U) << 8);
    if (next_word == 0U) {
        settled = true;
        *samples = stored - lsm6_held_back;
        return IMU_OK;
    }
    if (settled || (next_word >= SAMPLE_WORDS)) {
        return IMU_OVERRUN;
    }
    uint8_t partial[SAMPLE_BYTES];
    const bool read = bus_read(FIFO_DATA_OUT, partial, 2U * (SAMPLE_WORDS - next_word));
    return read ? IMU_OK : IMU_NO_ANSWER;
}

/* In a burst the address goes back from the high byte to the low byte. */
imu_status_t lsm6_fifo_read(imu_batch_t *batch, uint32_t limit, uint32_t without_gyro) {
    (void)without_gyro;
    const imu_status_t status = read_level(&batch->left);
    while ((batch->left > 0U) && (batch->count < limit)) {
        const uint32_t burst =
            lsm6_least(lsm6_least(batch->left, limit - batch->count), BURST_SAMPLES);
        uint8_t bytes[BURST_SAMPLES * SAMPLE_BYTES];
        if (!bus_read(FIFO_DATA_OUT, bytes, burst * SAMPLE_BYTES)) {
            return IMU_NO_ANSWER;
        }
        for (uint32_t i = 0U; i < burst; i++) {
            int16_t *const axes = batch->samples[batch->count++].axes;
            if (CONFIG_GYRO) {
                lsm6_unpack(&bytes[i * SAMPLE_BYTES], &axes[IMU_GYRO]);
            }
            lsm6_unpack(&bytes[((i + 1U) * SAMPLE_BYTES) - 6U], &axes[IMU_ACC]);
        }
        batch->left -= burst;
    }
    return status;
}
