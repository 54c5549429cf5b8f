/* What the application needs from a motion sensor. */
#ifndef IMU_H
#define IMU_H

#include <stdint.h>

typedef enum {
    IMU_OK,
    IMU_NO_ANSWER,  /* or the bus is held */
    IMU_WRONG_CHIP, /* something answers that is not the board's IMU */
    IMU_STUCK,      /* no samples, the same one, the wrong rate, or lost settings */
    IMU_OVERRUN     /* the FIFO lost samples or its order */
} imu_status_t;

/* Accelerometer x, y, z, then gyroscope x, y, z, in raw counts. */
#define IMU_AXES 6U

typedef struct {
    int16_t axes[IMU_AXES];
} imu_sample_t;

/* Brings bus and sensor from any state to sampling. Takes about half a second. */
imu_status_t imu_start(void);

/* Takes up to `limit` samples from the FIFO. They may be used only if there is no fault, and
 * after a fault the sensor must be started again. */
imu_status_t imu_read(imu_sample_t *samples, uint32_t limit, uint32_t *count);

#endif
