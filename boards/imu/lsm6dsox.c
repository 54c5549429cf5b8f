/* The LSM6DSOX's FIFO holds an entry per sensor and sample, in either order: a tag, then x, y, z.
 * A gyroscope that is powered down has no entries. */
#include "bus.h"
#include "lsm6.h"

#define FIFO_CTRL3 0x09U
#define CTRL9_XL 0x18U
#define CTRL9_XL_DEFAULT 0xE0U
#define CTRL9_XL_I3C_DISABLE 0x02U
#define FIFO_STATUS2_OVERRUN_LATCHED 0x08U
#define FIFO_DATA_OUT 0x78U

#define ENTRY_BYTES 7U
#define BURST_ENTRIES (HAL_I2C_MAX_READ / ENTRY_BYTES)
#define TAG_SENSOR(tag) ((uint32_t)(tag) >> 3)
#define TAG_TIME_SLOT(tag) ((uint32_t)(tag)&0x06U)
#define TAG_GYRO 1U
#define TAG_ACC 2U
#define NO_SLOT 1U

const uint8_t lsm6_identity = 0x6CU;
const uint32_t lsm6_held_back = 0U;

/* The sample that is being put together, and the time slots of the parts that it has. */
static imu_sample_t sample;
static uint32_t acc_slot;
static uint32_t gyro_slot;
static uint32_t finished_slot;

bool lsm6_fifo_configure(void) {
    return bus_write(CTRL9_XL, CTRL9_XL_DEFAULT | CTRL9_XL_I3C_DISABLE) &&
           bus_write(FIFO_CTRL3, CONFIG_RATE_CODE | (CONFIG_GYRO ? (CONFIG_RATE_CODE << 4) : 0U));
}

bool lsm6_fifo_start(void) {
    acc_slot = NO_SLOT;
    gyro_slot = NO_SLOT;
    finished_slot = NO_SLOT;
    return bus_write(LSM6_FIFO_MODE, LSM6_FIFO_MODE_CONTINUOUS);
}

/* Returns false if the entry is of no sensor, or shows that another has gone missing. */
static bool take_entry(const uint8_t *entry, bool needs_gyro, imu_batch_t *batch) {
    const uint32_t slot = TAG_TIME_SLOT(entry[0]);
    const bool strict = needs_gyro && (finished_slot != NO_SLOT);
    if (TAG_SENSOR(entry[0]) == TAG_ACC) {
        if (strict && (acc_slot != NO_SLOT)) {
            return false;
        }
        acc_slot = slot;
        lsm6_unpack(&entry[1], &sample.axes[IMU_ACC]);
    } else if (!CONFIG_GYRO || (TAG_SENSOR(entry[0]) != TAG_GYRO)) {
        return false;
    } else if (slot != finished_slot) { /* or else its sample has gone without it */
        if (strict && (gyro_slot != NO_SLOT)) {
            return false;
        }
        gyro_slot = slot;
        lsm6_unpack(&entry[1], &sample.axes[IMU_GYRO]);
    }

    if ((acc_slot != NO_SLOT) && (!needs_gyro || (gyro_slot == acc_slot))) {
        batch->samples[batch->count++] = sample;
        finished_slot = acc_slot;
        acc_slot = NO_SLOT;
        gyro_slot = NO_SLOT;
    }
    return true;
}

/* The most entries that cannot make more than `samples`. */
static uint32_t entries_for(uint32_t samples, bool needs_gyro) {
    const bool begun = (acc_slot != NO_SLOT) || (gyro_slot != NO_SLOT);
    return needs_gyro ? ((2U * samples) - (begun ? 1U : 0U)) : samples;
}

/* In a burst the address goes back from an entry's last byte to the tag. */
imu_status_t lsm6_fifo_read(imu_batch_t *batch, uint32_t limit, uint32_t without_gyro) {
    uint8_t bytes[BURST_ENTRIES * ENTRY_BYTES];
    if (!bus_read(LSM6_FIFO_STATUS, bytes, 2U)) {
        return IMU_NO_ANSWER;
    }
    if ((bytes[1] & (LSM6_FIFO_STATUS2_OVERRUN | FIFO_STATUS2_OVERRUN_LATCHED)) != 0U) {
        return IMU_OVERRUN;
    }
    uint32_t entries = bytes[0] | (((uint32_t)bytes[1] & 0x03U) << 8);
    while ((entries > 0U) && (batch->count < limit)) {
        const uint32_t wanted = entries_for(limit - batch->count, batch->count >= without_gyro);
        const uint32_t burst = lsm6_least(lsm6_least(entries, wanted), BURST_ENTRIES);
        if (!bus_read(FIFO_DATA_OUT, bytes, burst * ENTRY_BYTES)) {
            return IMU_NO_ANSWER;
        }
        for (uint32_t i = 0U; i < burst; i++) {
            if (!take_entry(&bytes[i * ENTRY_BYTES], batch->count >= without_gyro, batch)) {
                return IMU_OVERRUN;
            }
        }
        entries -= burst;
    }
    batch->left = (batch->count >= without_gyro) ? (entries / 2U) : entries;
    return IMU_OK;
}
