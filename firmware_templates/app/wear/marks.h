/* The wearer's say over the cue. Only a decision starts a cue: all else can only withhold it. */
#ifndef MARKS_H
#define MARKS_H

#include "clock.h"

#define MARKS_MUTE_TIME CLOCK_MS(600000U)
/* A false cue is often over before the wearer reaches the button. */
#define MARKS_LATE_PRESS CLOCK_MS(5000U)

/* Why the detector's cue does not reach the pins. The UART reports each change. */
typedef enum {
    WITHHELD_NOT = 0,
    WITHHELD_PRESSED = 1,
    WITHHELD_MUTED = 2,
    WITHHELD_STUCK_AXIS = 3
} withheld_t;

/* Call with each decision. Sets the pins, and returns whether they cue. */
bool marks_decide(bool cue, bool stuck_axis);
bool marks_muted(void);
/* Call after a fault has turned the cue off. */
void marks_note_fault(void);
/* Reads the button, and does what it asks. */
void marks_update(void);

#endif
