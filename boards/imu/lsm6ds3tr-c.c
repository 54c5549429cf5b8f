/* The LSM6DS3TR-C's FIFO holds untagged 16-bit words: gyroscope x, y, z, accelerometer x, y, z. */
#include "bus.h"
#include "lsm6.h"

#define FIFO_CTRL3 0x08U
#define FIFO_CTRL3_EVERY_ACC 0x01U
#define FIFO_CTRL3_EVERY_GYRO 0x08U
#define FIFO_RATE (CONFIG_RATE_CODE << 3)
#define FIFO_DATA_OUT 0x3EU

#define SAMPLE_WORDS (3U * LSM6_SENSORS)

const uint8_t lsm6_identity = 0x6AU;

bool lsm6_fifo_configure(void) {
    return bus_write(FIFO_CTRL3,
                     FIFO_CTRL3_EVERY_ACC | (CONFIG_GYRO ? FIFO_CTRL3_EVERY_GYRO : 0U)) &&
           bus_write(LSM6_FIFO_MODE, FIFO_RATE);
}

bool lsm6_fifo_start(void) {
    return bus_write(LSM6_FIFO_MODE, FIFO_RATE | LSM6_FIFO_MODE_CONTINUOUS);
}

imu_status_t lsm6_fifo_level(uint32_t *samples, bool settled) {
    uint8_t status[4];
    if (!bus_read(LSM6_FIFO_STATUS, status, 4U)) {
        return IMU_NO_ANSWER;
    }
    /* This comes first, because the level of a full FIFO reads as 0. */
    if ((status[1] & LSM6_FIFO_STATUS2_OVERRUN) != 0U) {
        return IMU_OVERRUN;
    }

    /* One sample stays behind: this family is reported to lose its place in the pattern when a
     * sample arrives just as the FIFO runs empty. */
    const uint32_t words = status[0] | (((uint32_t)status[1] & 0x07U) << 8);
    if (words < (2U * SAMPLE_WORDS)) {
        return IMU_OK;
    }
    const uint32_t next_word = status[2] | (((uint32_t)status[3] & 0x03U) << 8);
    if (next_word == 0U) {
        *samples = (words / SAMPLE_WORDS) - 1U;
        return IMU_OK;
    }
    if (settled || (next_word >= SAMPLE_WORDS)) {
        return IMU_OVERRUN;
    }
    uint8_t partial[2U * SAMPLE_WORDS];
    const bool read = bus_read(FIFO_DATA_OUT, partial, 2U * (SAMPLE_WORDS - next_word));
    return read ? IMU_OK : IMU_NO_ANSWER;
}

/* In a burst the address goes back from the high byte to the low byte. */
imu_status_t lsm6_fifo_take(imu_sample_t *sample, bool settled) {
    (void)settled;
    uint8_t bytes[2U * SAMPLE_WORDS];
    if (!bus_read(FIFO_DATA_OUT, bytes, sizeof bytes)) {
        return IMU_NO_ANSWER;
    }
    if (CONFIG_GYRO) {
        lsm6_unpack(bytes, &sample->axes[LSM6_GYRO]);
    }
    lsm6_unpack(&bytes[sizeof bytes - 6U], &sample->axes[LSM6_ACC]);
    return IMU_OK;
}
