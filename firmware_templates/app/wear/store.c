#include "store.h"

#include "clock.h"
#include "crc32.h"

#define MAGIC 0xD1F0U
#define FORMAT 2U
#define ENTRY_WORDS 8U
#define ENTRY_BYTES (4U * ENTRY_WORDS)
/* Going on after that many failures would erase the whole diary, a sector at a time. */
#define ATTEMPTS 3U
#define MOST_WAITING 32U
#define WRITE_MS 6U

typedef union {
    struct {
        uint16_t magic;
        uint8_t format;
        uint8_t kind;
        uint32_t sequence;
        uint16_t boot;
        uint16_t detail;
        uint32_t time_cs;
        uint32_t duration_cs;
        uint8_t model[8];
        uint32_t crc;
    } field;
    uint32_t words[ENTRY_WORDS];
} entry_t;

static uint32_t next_address = CONFIG_DIARY_START;
static uint32_t next_sequence;
static uint16_t this_boot = 1U;
static uint32_t failures;
static entry_t waiting[MOST_WAITING];
static uint32_t appended;
static uint32_t written;

static uint32_t checksum(const entry_t *entry) {
    return crc32_of(entry->words, ENTRY_BYTES - 4U);
}

static bool load(uint32_t address, entry_t *entry) {
    entry->words[0] = hal_flash_word(address);
    if (entry->field.magic != MAGIC) {
        return false;
    }
    for (uint32_t i = 1U; i < ENTRY_WORDS; i++) {
        entry->words[i] = hal_flash_word(address + (4U * i));
    }
    return entry->field.crc == checksum(entry);
}

static bool is_blank(uint32_t address) {
    uint32_t all = UINT32_MAX;
    for (uint32_t i = 0U; i < ENTRY_WORDS; i++) {
        all &= hal_flash_word(address + (4U * i));
    }
    return all == UINT32_MAX;
}

/* Goes on from the sector's last sound entry, if that is the newest so far. */
static void consider_sector(uint32_t sector) {
    for (uint32_t end = sector + HAL_SECTOR_BYTES; end > sector; end -= ENTRY_BYTES) {
        entry_t entry;
        if (load(end - ENTRY_BYTES, &entry)) {
            if (entry.field.sequence >= next_sequence) {
                next_sequence = entry.field.sequence + 1U;
                next_address = end;
                this_boot = (uint16_t)(entry.field.boot + 1U);
            }
            break;
        }
    }
}

void store_open(void) {
    for (uint32_t at = CONFIG_DIARY_START; at < CONFIG_DIARY_END; at += HAL_SECTOR_BYTES) {
        hal_watchdog_feed();
        consider_sector(at);
    }
}

void store_append(entry_kind_t kind, uint16_t detail, uint32_t time_cs, uint32_t duration_cs) {
    entry_t entry = {{MAGIC, FORMAT, (uint8_t)kind, next_sequence, this_boot, detail, time_cs,
                      duration_cs, CONFIG_MODEL_BYTES, 0U}};
    entry.field.crc = checksum(&entry);
    next_sequence++; /* also for one that finds no room, so that the reader misses it */
    if ((appended - written) < MOST_WAITING) {
        waiting[appended++ % MOST_WAITING] = entry;
    }
}

/* Steps over torn entries. A sector is erased on entering it even if it looks blank, since an
 * erase that was cut short can look finished and then not hold its data. */
bool store_work(uint64_t quiet_until) {
    if ((written == appended) || (failures >= ATTEMPTS)) {
        return false;
    }
    while (((next_address % HAL_SECTOR_BYTES) != 0U) && !is_blank(next_address)) {
        next_address += ENTRY_BYTES;
    }
    if (next_address >= CONFIG_DIARY_END) {
        next_address = CONFIG_DIARY_START;
    }
    const bool erases = (next_address % HAL_SECTOR_BYTES) == 0U;
    if ((clock_now() + CLOCK_MS(WRITE_MS + (erases ? HAL_ERASE_MS : 0U))) > quiet_until) {
        return false;
    }
    hal_watchdog_feed();
    if (erases) {
        hal_flash_erase(next_address);
        hal_watchdog_feed();
    }

    const entry_t *const entry = &waiting[written % MOST_WAITING];
    entry_t found;
    hal_flash_write(next_address, entry->words, ENTRY_WORDS);
    if (load(next_address, &found) && (found.field.crc == entry->field.crc)) {
        written++;
        failures = 0U;
    } else {
        failures++;
    }
    next_address += ENTRY_BYTES;
    return true;
}
