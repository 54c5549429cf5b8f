/* What the wearer means by the button. A gesture is a burst of presses, which a pause ends. */
#ifndef GESTURES_H
#define GESTURES_H

#include "clock.h"

typedef enum {
    GESTURE_NONE,
    GESTURE_BEGUN, /* at its first press, before its kind is known */
    GESTURE_PRESS,
    GESTURE_LONG_PRESS,
    GESTURE_TWO_PRESSES,
    GESTURE_CHATTER /* more presses than a person makes: a loose contact */
} gesture_kind_t;

typedef struct {
    gesture_kind_t kind;
    uint64_t start;
    uint64_t held; /* the first press's length */
} gesture_t;

/* Reads the button. */
gesture_t gestures_update(uint64_t now, bool cueing);
/* When the gesture under way will be over, or CLOCK_NEVER. */
uint64_t gestures_due(void);

#endif
