/* Finds motion channels that no longer follow the leg. */
#ifndef STUCK_H
#define STUCK_H

#include "imu.h"

void stuck_reset(void);
void stuck_note(const imu_sample_t *sample, bool gyro_on);
/* For how many samples the whole accelerometer has not changed. */
uint32_t stuck_repeats(void);

#endif
