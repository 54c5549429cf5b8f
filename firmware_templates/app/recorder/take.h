/* One power-on's samples, on their way to flash. */
#ifndef TAKE_H
#define TAKE_H

#include "stream.h"

void take_open(void);
/* Call when the detector starts afresh. */
void take_restart(void);
void take_add(const block_t *block);
/* Writes what is still in RAM. */
void take_flush(void);
/* Why no more is stored, if so. */
fault_t take_fault(void);
/* Whether the LED's flash for the video is on now. Brings `edge` forward to its next change. */
bool take_flashing(uint64_t now, uint64_t *edge);

#endif
