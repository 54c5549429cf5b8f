/* The LSM6DSOX's FIFO holds an entry per sensor and sample, in either order: a tag, then x, y, z.
 */
#include "bus.h"
#include "lsm6.h"

#define FIFO_CTRL3 0x09U
#define CTRL9_XL 0x18U
#define CTRL9_XL_DEFAULT 0xE0U
#define CTRL9_XL_I3C_DISABLE 0x02U
#define FIFO_STATUS2_OVERRUN_LATCHED 0x08U
#define FIFO_DATA_OUT 0x78U

#define ENTRY_BYTES 7U
#define TAG_SENSOR(tag) ((uint32_t)(tag) >> 3)
#define TAG_TIME_SLOT(tag) ((uint32_t)(tag)&0x06U)
#define TAG_GYRO 1U
#define TAG_ACC 2U

const uint8_t lsm6_identity = 0x6CU;

bool lsm6_fifo_configure(void) {
    return bus_write(CTRL9_XL, CTRL9_XL_DEFAULT | CTRL9_XL_I3C_DISABLE) &&
           bus_write(FIFO_CTRL3, CONFIG_RATE_CODE | (CONFIG_GYRO ? (CONFIG_RATE_CODE << 4) : 0U));
}

bool lsm6_fifo_start(void) {
    return bus_write(LSM6_FIFO_MODE, LSM6_FIFO_MODE_CONTINUOUS);
}

imu_status_t lsm6_fifo_level(uint32_t *samples, bool settled) {
    uint8_t status[2];
    if (!bus_read(LSM6_FIFO_STATUS, status, 2U)) {
        return IMU_NO_ANSWER;
    }
    if ((status[1] & (LSM6_FIFO_STATUS2_OVERRUN | FIFO_STATUS2_OVERRUN_LATCHED)) != 0U) {
        return IMU_OVERRUN;
    }
    const uint32_t entries = status[0] | (((uint32_t)status[1] & 0x03U) << 8);
    if (settled || (entries > LSM6_SENSORS)) { /* the first sample may take one entry more */
        *samples = entries / LSM6_SENSORS;
    }
    return IMU_OK;
}

/* In a burst the address goes back from an entry's last byte to the tag. */
imu_status_t lsm6_fifo_take(imu_sample_t *sample, bool settled) {
    uint8_t bytes[2U * ENTRY_BYTES];
    if (!bus_read(FIFO_DATA_OUT, bytes, LSM6_SENSORS * ENTRY_BYTES)) {
        return IMU_NO_ANSWER;
    }
    if (!settled) {
        /* If the FIFO started between two entries of one sample, the next pair lacks one. */
        const bool split =
            CONFIG_GYRO && (TAG_TIME_SLOT(bytes[0]) != TAG_TIME_SLOT(bytes[ENTRY_BYTES]));
        return (!split || bus_read(FIFO_DATA_OUT, bytes, ENTRY_BYTES)) ? IMU_OK : IMU_NO_ANSWER;
    }

    const bool gyro_first = CONFIG_GYRO && (TAG_SENSOR(bytes[0]) == TAG_GYRO);
    const uint8_t *acc = &bytes[gyro_first ? ENTRY_BYTES : 0U];
    const uint8_t *gyro = &bytes[gyro_first ? 0U : ENTRY_BYTES];
    if ((TAG_SENSOR(acc[0]) != TAG_ACC) || (CONFIG_GYRO && (TAG_SENSOR(gyro[0]) != TAG_GYRO))) {
        return IMU_OVERRUN;
    }
    lsm6_unpack(&acc[1], &sample->axes[LSM6_ACC]);
    if (CONFIG_GYRO) {
        lsm6_unpack(&gyro[1], &sample->axes[LSM6_GYRO]);
    }
    return IMU_OK;
}
