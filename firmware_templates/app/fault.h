/* Why the device is not working. Each value is also the number of blinks that the LED shows. */
#ifndef FAULT_H
#define FAULT_H

#include "imu.h"

typedef enum {
    FAULT_NONE = 0,
    FAULT_IMAGE = 2,    /* the flash does not hold what was built */
    FAULT_SELFTEST = 3, /* the detector does not reproduce its golden vector */
    FAULT_BUS = 4,
    FAULT_IDENTITY = 5,
    FAULT_STUCK = 6,
    FAULT_OVERRUN = 7,
    FAULT_AXIS = 8, /* a motion channel is stuck */
    FAULT_WORN = 9, /* the flash does not keep what is written */
    FAULT_FULL = 10 /* the recorder has no more room. The LED stays lit instead */
} fault_t;

static inline fault_t fault_of(imu_status_t status) {
    static const fault_t faults[] = {
        [IMU_OK] = FAULT_NONE,     [IMU_NO_ANSWER] = FAULT_BUS,   [IMU_WRONG_CHIP] = FAULT_IDENTITY,
        [IMU_STUCK] = FAULT_STUCK, [IMU_OVERRUN] = FAULT_OVERRUN,
    };
    return faults[status];
}

#endif
