/* The status LED. */
#ifndef LED_H
#define LED_H

#include "fault.h"

void led_set(bool lit);
/* Chooses what the LED shows: a heartbeat for FAULT_NONE, and else the fault's number in blinks.
 * Returns when the first group of blinks will be over. */
uint64_t led_show(fault_t fault);
/* Whether that has the LED lit now. Brings `edge` forward to its next change. */
bool led_pattern(uint64_t now, uint64_t *edge);

#endif
