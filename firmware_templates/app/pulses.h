/* Trains of pulses, for the LED and the motor. */
#ifndef PULSES_H
#define PULSES_H

#include "clock.h"

/* Groups of `count` pulses. All times are in ticks. */
typedef struct {
    uint32_t count;
    uint64_t length; /* of a pulse */
    uint64_t step;   /* from one pulse's start to the next's */
    uint64_t period; /* from one group's start to the next's, or 0 for one group */
} pattern_t;

typedef struct {
    pattern_t pattern;
    uint64_t start;
} pulses_t;

/* Whether the train is high now. Brings `edge` forward to its next change, if it has one. Each
 * group is timed from the one before, so a late call does not shift the rhythm. */
bool pulses_high(pulses_t *pulses, uint64_t now, uint64_t *edge);

#endif
