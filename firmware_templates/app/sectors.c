#include "sectors.h"

#include "records.h"

#define FIRST_OWN (CONFIG_RECORDER ? CONFIG_TAKES_START : CONFIG_DIARY_END)

static uint32_t left;
static uint32_t cursor = FIRST_OWN;
static bool reusing_takes;

static uint32_t past_diary(uint32_t sector) {
    return (sector == CONFIG_DIARY_START) ? CONFIG_DIARY_END : sector;
}

static uint32_t after(uint32_t sector) {
    return past_diary(sector + HAL_SECTOR_BYTES);
}

uint16_t sectors_open(void) {
    uint16_t highest = 0U;
    for (uint32_t at = past_diary(CONFIG_TAKES_START); at < CONFIG_SIGNAL_END; at = after(at)) {
        const record_kind_t kind = records_kind_at(at);
        const bool usable = (kind == RECORD_NONE) || (!CONFIG_RECORDER && (kind == RECORD_TAKE));
        if (usable && (at >= FIRST_OWN)) {
            left++;
        }
        if (kind != RECORD_NONE) {
            hal_watchdog_feed();
            highest = records_higher_number(at, highest);
        }
    }
    return highest;
}

uint32_t sectors_left(void) {
    return left;
}

static uint32_t find(record_kind_t kind) {
    for (uint32_t at = past_diary(cursor); at < CONFIG_SIGNAL_END; at = after(at)) {
        if (records_kind_at(at) == kind) {
            cursor = after(at);
            return at;
        }
    }
    return 0U;
}

/* A sector is erased even if it looks blank, since an erase that was cut short can look finished
 * and then not hold its data. */
uint32_t sectors_claim(void) {
    if (left == 0U) {
        return 0U;
    }
    left--;
    uint32_t sector = find(reusing_takes ? RECORD_TAKE : RECORD_NONE);
    if ((sector == 0U) && !CONFIG_RECORDER && !reusing_takes) {
        reusing_takes = true;
        cursor = FIRST_OWN;
        sector = find(RECORD_TAKE);
    }
    if (sector != 0U) {
        hal_watchdog_feed();
        hal_flash_erase(sector);
        hal_watchdog_feed();
    }
    return sector;
}
