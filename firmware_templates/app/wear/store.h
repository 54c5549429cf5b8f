/* The diary's entries in flash: a ring of sectors, each erased once a lap.
 *
 * An entry stands alone, with its own sequence number and CRC, and is never changed. There is no
 * header or index to tear, so a power cut costs at most the entry that was being written. */
#ifndef STORE_H
#define STORE_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    ENTRY_BOOT = 1,
    ENTRY_EPISODE = 2,
    ENTRY_STATUS = 3,
    ENTRY_FAULT = 4,
    ENTRY_WEARER = 5,
    ENTRY_MARK = 6,
    ENTRY_BATTERY = 7
} entry_kind_t;

/* Finds the newest entry. Writes nothing. */
void store_open(void);
/* Keeps an entry in RAM, since writing stalls the core. */
void store_append(entry_kind_t kind, uint16_t detail, uint32_t time_cs, uint32_t duration_cs);
/* Writes the oldest entry that waits, if that will be over by then. Returns whether it tried. One
 * entry in 128 needs an erase first. */
bool store_work(uint64_t quiet_until);

#endif
