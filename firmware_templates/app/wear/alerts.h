/* When the motor tells the wearer that the device works, has stopped, or needs charging. */
#ifndef ALERTS_H
#define ALERTS_H

#include "clock.h"

/* A restart by the watchdog is silent: the wearer did nothing that awaits an answer. */
void alerts_start(bool by_watchdog);
/* Call for a defect that will not go away. */
void alerts_note_defect(void);
/* Call whenever the device is found unable to cue. */
void alerts_note_trouble(void);
/* Call with each decision that comes from a sound signal. */
void alerts_note_working(uint32_t samples_fed);

#endif
