#include "records.h"

#include "crc32.h"
#include "pack.h"
#include "sectors.h"

#define MAGIC 0xD5F0U
#define FORMAT 1U
#define HEADER_BYTES 32U
#define CRC_BYTES 4U
#define MOST_BYTES 1024U
#define LEAST_BYTES (HEADER_BYTES + PACK_SAMPLE_BYTES + CRC_BYTES)
/* Going on after that many bad sectors in a row would use up the whole store. */
#define ATTEMPTS 3U

typedef struct {
    uint16_t magic;
    uint8_t format;
    uint8_t kind;
    uint16_t number;
    uint16_t bytes; /* of the whole record */
    uint32_t first;
    uint32_t time_cs;
    uint32_t check;
    uint8_t samples;
    uint8_t flags;
    uint8_t rate_hz;
    uint8_t ranges;
    uint8_t model[8];
} header_t;

static union {
    header_t header;
    uint8_t bytes[MOST_BYTES];
    uint32_t words[MOST_BYTES / 4U];
} record;

static packer_t packer;
static record_kind_t this_kind;
static uint16_t this_number;
static uint32_t next_address;
static uint32_t room; /* in the sector */
static uint32_t failures;

record_kind_t records_kind_at(uint32_t address) {
    const uint32_t word = hal_flash_word(address);
    return ((word & 0xFFFFU) == MAGIC) ? (record_kind_t)(word >> 24) : RECORD_NONE;
}

uint16_t records_higher_number(uint32_t address, uint16_t highest) {
    record.words[1] = hal_flash_word(address + 4U);
    const uint32_t words = record.header.bytes / 4U;
    if ((record.header.number <= highest) || (words < 2U) || (words > (MOST_BYTES / 4U))) {
        return highest;
    }
    for (uint32_t i = 0U; i < words; i++) {
        record.words[i] = hal_flash_word(address + (4U * i));
    }
    const bool sound = record.words[words - 1U] == crc32_of(record.bytes, 4U * (words - 1U));
    return sound ? record.header.number : highest;
}

void records_open(void) {
    this_number = sectors_open();
    pack_start(&packer, &record.bytes[HEADER_BYTES]);
}

void records_begin(record_kind_t kind) {
    this_kind = kind;
    this_number++;
    room = 0U;
}

bool records_need_sector(void) {
    return room < LEAST_BYTES;
}

fault_t records_next_sector(void) {
    if (failures >= ATTEMPTS) {
        return FAULT_WORN;
    }
    next_address = sectors_claim();
    if (next_address == 0U) {
        return FAULT_FULL;
    }
    room = HAL_SECTOR_BYTES;
    return FAULT_NONE;
}

bool records_add(const imu_sample_t *sample) {
    const uint32_t needed = pack_size(&packer) + LEAST_BYTES;
    if ((needed > room) || (needed > MOST_BYTES) || (packer.samples == RECORD_MOST_SAMPLES)) {
        return false;
    }
    pack_sample(&packer, sample);
    return true;
}

/* Returns the record's length in words. */
static uint32_t seal(const record_facts_t *facts) {
    uint32_t size = HEADER_BYTES + pack_size(&packer);
    while ((size % 4U) != 0U) {
        record.bytes[size++] = 0U;
    }
    const header_t header = {
        .magic = MAGIC,
        .format = FORMAT,
        .kind = (uint8_t)this_kind,
        .number = this_number,
        .bytes = (uint16_t)(size + CRC_BYTES),
        .first = facts->first,
        .time_cs = clock_centiseconds(facts->time),
        .check = facts->check,
        .samples = (uint8_t)packer.samples,
        .flags = facts->flags,
        .rate_hz = CONFIG_SAMPLES_PER_S,
        .ranges = CONFIG_RANGES_BYTE,
        .model = CONFIG_MODEL_BYTES,
    };
    record.header = header;
    record.words[size / 4U] = crc32_of(record.bytes, size);
    return (size + CRC_BYTES) / 4U;
}

bool records_write(const record_facts_t *facts) {
    const uint32_t words = seal(facts);
    pack_start(&packer, &record.bytes[HEADER_BYTES]);
    hal_flash_write(next_address, record.words, words);
    for (uint32_t i = 0U; i < words; i++) {
        if (hal_flash_word(next_address + (4U * i)) != record.words[i]) {
            failures++;
            room = 0U;
            return false;
        }
    }
    failures = 0U;
    next_address += 4U * words;
    room -= 4U * words;
    return true;
}
