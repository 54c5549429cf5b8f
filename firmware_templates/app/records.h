/* Signal in flash, as records of about a second. docs/boards/formats.md gives their layout.
 *
 * A record stands alone, with its own CRC, and is never changed, so a power cut costs at most the
 * one that was being written. Each take and each clip starts a sector of its own. */
#ifndef RECORDS_H
#define RECORDS_H

#include "fault.h"

typedef enum { RECORD_NONE, RECORD_TAKE, RECORD_FALSE_CUE, RECORD_MISSED_FREEZE } record_kind_t;

/* What was so at a sample. A change starts a new record. */
#define RECORD_BUTTON 0x01U
#define RECORD_FLASH 0x02U
#define RECORD_CUE 0x04U
#define RECORD_CLIP_END 0x08U

#define RECORD_MOST_SAMPLES 65U
/* The longest that packing and writing one takes, without an erase. */
#define RECORD_WRITE_TIME CLOCK_MS(50U)

/* Of a record's samples. */
typedef struct {
    uint32_t first; /* its index since the detector's start, or within the clip */
    uint64_t time;  /* of the first */
    uint32_t check; /* of the decisions up to the last */
    uint8_t flags;
} record_facts_t;

void records_open(void);
/* Starts the next take or clip. */
void records_begin(record_kind_t kind);
/* Whether records_next_sector must come before the next record. */
bool records_need_sector(void);
/* Stalls the core for an erase. */
fault_t records_next_sector(void);
/* Adds a sample to the record in RAM. Returns false, and leaves it out, if that is full. */
bool records_add(const imu_sample_t *sample);
/* Writes the record and reads it back. After a failure, add its samples again in a new sector. */
bool records_write(const record_facts_t *facts);

record_kind_t records_kind_at(uint32_t address);
/* The number in the record at this address, if it is sound and higher. Otherwise `highest`. */
uint16_t records_higher_number(uint32_t address, uint16_t highest);

#endif
