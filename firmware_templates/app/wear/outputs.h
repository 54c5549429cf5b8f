/* The cue pin, the trigger pin and the status LED. */
#ifndef OUTPUTS_H
#define OUTPUTS_H

#include <stdbool.h>
#include <stdint.h>

/* What the motor tells the wearer of the device itself. Each value is its number of buzzes. */
typedef enum { BUZZ_READY = 1, BUZZ_BATTERY = 2, BUZZ_STOPPED = 3 } buzz_t;

/* The trigger follows `on`. The rhythm starts with a pulse at once, and stops at once. */
void outputs_set_cue(bool on);
/* Only while the outputs are not busy. It leaves the trigger low, and a cue cuts it short. */
void outputs_buzz(buzz_t buzz);
/* Turns the cue and any buzz off. */
void outputs_stop(void);
/* Whether a cue or a buzz is under way, whose edges must not come late. */
bool outputs_busy(void);
/* Keeps the motor and the LED going. Returns when it must be called again. */
uint64_t outputs_update(void);

#endif
