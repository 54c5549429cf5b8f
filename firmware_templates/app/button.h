/* The optional button to ground, without its bounces. A board that has none never reads a press. */
#ifndef BUTTON_H
#define BUTTON_H

#include "clock.h"

typedef enum { BUTTON_UNCHANGED, BUTTON_PRESSED, BUTTON_RELEASED } button_change_t;

void button_start(void);
/* A button that is down from power-on counts as stuck, and is ignored until it has been up. */
button_change_t button_update(uint64_t now);
/* When the last change began. */
uint64_t button_changed_at(void);
/* For a time within the last few changes. */
bool button_was_down(uint64_t time);
/* Sleeps until then, or until button_update has something to do. */
void button_sleep_until(uint64_t deadline);

#endif
