/* What the application needs from a motion sensor. */
#ifndef IMU_H
#define IMU_H

#include <stdbool.h>
#include <stdint.h>

#include "clock.h"

typedef enum {
    IMU_OK,
    IMU_NO_ANSWER,  /* or the bus is held */
    IMU_WRONG_CHIP, /* something answers that is not the board's IMU */
    IMU_STUCK,      /* no samples, no change at all, the wrong rate, or lost settings */
    IMU_OVERRUN     /* the FIFO lost samples or its order */
} imu_status_t;

/* Accelerometer x, y, z, then gyroscope x, y, z, in raw counts. */
#define IMU_AXES 6U
#define IMU_ACC 0U
#define IMU_GYRO 3U
/* In ticks, rounded up. */
#define IMU_PERIOD ((HAL_TICKS_PER_S / CONFIG_SAMPLES_PER_S) + 1U)
#define IMU_MOST_SAMPLES 16U
/* How soon a whole sensor that is stuck is noticed. */
#define IMU_STUCK_SAMPLES (2U * CONFIG_SAMPLES_PER_S)

typedef struct {
    int16_t axes[IMU_AXES];
} imu_sample_t;

typedef struct {
    imu_sample_t samples[IMU_MOST_SAMPLES];
    uint32_t count;
    uint32_t left;    /* more that could have been read */
    uint64_t last_at; /* when the last of them was measured, to within half a period */
    uint64_t read_at; /* when `left` was true */
} imu_batch_t;

/* Brings bus and sensor from any state to sampling. Takes about half a second. */
imu_status_t imu_start(void);

/* Takes up to `limit` samples from the FIFO. They may be used only if all is well, and after a
 * failure the sensor must be started again. */
imu_status_t imu_read(imu_batch_t *batch, uint32_t limit);

/* Whether some motion channel has stopped following the leg, while all else works. */
bool imu_has_stuck_axis(void);

/* The gyroscope's channels read as zero from a stop until `samples` more have been read after the
 * restart. These must cover what waits in the FIFO, and then 0.2 s for the gyroscope to settle. */
imu_status_t imu_gyro_stop(void);
imu_status_t imu_gyro_restart(uint32_t samples);

#endif
