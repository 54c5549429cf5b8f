/* A working accelerometer is never free of noise on all three axes. The noise of one axis, or of
 * a gyroscope at a wide range, can be under a count, so these are judged only while the leg
 * moves. */
#include "stuck.h"

/* A change of acceleration between two samples that is far above noise: 30 mg. */
#define MOVING_COUNTS ((int32_t)(1000U / CONFIG_ACC_RANGE_G))
#define STUCK_AXIS_SAMPLES (10U * CONFIG_SAMPLES_PER_S)

static imu_sample_t previous;
static uint32_t repeats;
/* For each axis, the samples with movement since it last changed. */
static uint32_t missed[IMU_AXES];

void stuck_reset(void) {
    repeats = 0U;
    for (uint32_t axis = 0U; axis < IMU_AXES; axis++) {
        missed[axis] = 0U;
    }
}

void stuck_note(const imu_sample_t *sample, bool gyro_on) {
    bool changed = false;
    bool moving = false;
    for (uint32_t axis = IMU_ACC; axis < IMU_GYRO; axis++) {
        const int32_t change = (int32_t)sample->axes[axis] - previous.axes[axis];
        changed = changed || (change != 0);
        moving = moving || (change > MOVING_COUNTS) || (change < -MOVING_COUNTS);
    }
    if (changed) {
        repeats = 0U;
    } else if (repeats < IMU_STUCK_SAMPLES) {
        repeats++;
    }

    for (uint32_t axis = 0U; axis < (gyro_on ? IMU_AXES : IMU_GYRO); axis++) {
        if (sample->axes[axis] != previous.axes[axis]) {
            previous.axes[axis] = sample->axes[axis];
            missed[axis] = 0U;
        } else if (moving && (missed[axis] < STUCK_AXIS_SAMPLES)) {
            missed[axis]++;
        }
    }
}

uint32_t stuck_repeats(void) {
    return repeats;
}

bool imu_has_stuck_axis(void) {
    bool one_axis = false;
    bool gyroscope = true;
    for (uint32_t axis = 0U; axis < IMU_AXES; axis++) {
        one_axis = one_axis || (missed[axis] >= STUCK_AXIS_SAMPLES);
        gyroscope = gyroscope && ((axis < IMU_GYRO) || (missed[axis] >= IMU_STUCK_SAMPLES));
    }
    return (repeats >= IMU_STUCK_SAMPLES) || gyroscope || one_axis;
}
