/* ST's LSM6 sensors share their control registers but not their FIFOs. lsm6.c drives what they
 * share, and a file per chip provides the rest. */
#ifndef LSM6_H
#define LSM6_H

#include "imu.h"

#define LSM6_FIFO_MODE 0x0AU
#define LSM6_FIFO_MODE_CONTINUOUS 6U
#define LSM6_FIFO_STATUS 0x3AU
#define LSM6_FIFO_STATUS2_OVERRUN 0x40U

#define LSM6_SENSORS (CONFIG_GYRO ? 2U : 1U)

extern const uint8_t lsm6_identity;
/* The newest samples, which a read leaves in the FIFO. */
extern const uint32_t lsm6_held_back;

/* Chooses what the FIFO stores, and leaves it in bypass. */
bool lsm6_fifo_configure(void);
bool lsm6_fifo_start(void);
/* Sets the batch's samples, `count` and `left`. The first sample after a start may be incomplete;
 * after it none may go missing. The first `without_gyro` need not have a gyroscope's part. */
imu_status_t lsm6_fifo_read(imu_batch_t *batch, uint32_t limit, uint32_t without_gyro);

/* One sensor's x, y and z, each low byte first. */
static inline void lsm6_unpack(const uint8_t *bytes, int16_t *axes) {
    for (uint32_t i = 0U; i < 3U; i++) {
        axes[i] = (int16_t)(uint16_t)(bytes[2U * i] | ((uint32_t)bytes[(2U * i) + 1U] << 8));
    }
}

static inline uint32_t lsm6_least(uint32_t first, uint32_t second) {
    return (first < second) ? first : second;
}

#endif
