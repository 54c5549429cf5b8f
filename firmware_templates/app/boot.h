/* What both applications do first. */
#ifndef BOOT_H
#define BOOT_H

#include "fault.h"

void app_main(void);

/* Sets the board's fixed pins, and starts the clocks and the UART. Returns whether the watchdog
 * caused this boot. */
bool boot_start(void);
/* Checks the image and the detector, and then starts the watchdog. */
fault_t boot_check(void);

#endif
