/* The lines on the UART. docs/boards/firmware.md gives their format. */
#ifndef SERIAL_H
#define SERIAL_H

#include <stdbool.h>
#include <stdint.h>

#include "../src/fog.h"

void serial_boot(bool by_watchdog);
void serial_start(void);
void serial_decision(uint32_t samples, const fog_decision_t *decision);
/* A letter and a number: F for a fault, W for a withheld cue, and A for a buzz. */
void serial_code(char letter, uint32_t number);

#endif
