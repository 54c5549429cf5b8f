/* The flash that holds signal: which sectors are free, and which takes and clips it has had.
 *
 * A sector is in use if a record starts it, so there is no index to tear. The recorder may use
 * the flash on both sides of the diary, and then the sectors that the diary has not reached yet.
 * Clips go only above the diary, since a detector's image may reach up to it. */
#ifndef SECTORS_H
#define SECTORS_H

#include <stdint.h>

/* Looks through the store, and returns the highest number of a take or a clip. */
uint16_t sectors_open(void);
uint32_t sectors_left(void);
/* Erases a sector and returns its address, or 0 if none is left. When none is free, a clip takes
 * the place of a take, since the wearer's detector was built from a copy of it. */
uint32_t sectors_claim(void);

#endif
