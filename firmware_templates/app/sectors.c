#include "sectors.h"

#include "records.h"

#define FIRST_OWN (CONFIG_RECORDER ? CONFIG_TAKES_START : CONFIG_DIARY_END)

static uint32_t left;
static uint32_t cursor = FIRST_OWN;
static bool reusing_takes;
static uint32_t borrowed_from = CONFIG_DIARY_END;

static uint32_t past_diary(uint32_t sector) {
    return (sector == CONFIG_DIARY_START) ? CONFIG_DIARY_END : sector;
}

static uint32_t after(uint32_t sector) {
    return past_diary(sector + HAL_SECTOR_BYTES);
}

static void erase(uint32_t sector) {
    hal_watchdog_feed();
    hal_flash_erase(sector);
    hal_watchdog_feed();
}

/* The diary fills each sector from its start. */
static bool has_no_entry(uint32_t diary_sector) {
    return hal_flash_word(diary_sector) == UINT32_MAX;
}

/* The file that empties the store must spare the diary, so the takes in there are erased here. */
static uint16_t open_diary_sectors(uint16_t highest, bool emptied) {
    for (uint32_t at = CONFIG_DIARY_START; at < CONFIG_DIARY_END; at += HAL_SECTOR_BYTES) {
        if (records_kind_at(at) == RECORD_TAKE) {
            if (CONFIG_RECORDER && emptied) {
                erase(at);
            } else {
                highest = records_higher_number(at, highest);
            }
        }
        if (CONFIG_RECORDER && has_no_entry(at)) {
            left++;
        }
    }
    return highest;
}

uint16_t sectors_open(void) {
    uint16_t highest = 0U;
    bool emptied = true;
    for (uint32_t at = past_diary(CONFIG_TAKES_START); at < CONFIG_SIGNAL_END; at = after(at)) {
        const record_kind_t kind = records_kind_at(at);
        const bool usable = (kind == RECORD_NONE) || (!CONFIG_RECORDER && (kind == RECORD_TAKE));
        if (usable && (at >= FIRST_OWN)) {
            left++;
        }
        if (kind != RECORD_NONE) {
            hal_watchdog_feed();
            highest = records_higher_number(at, highest);
            emptied = false;
        }
    }
    return open_diary_sectors(highest, emptied);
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

/* From the top, which the diary reaches last. */
static uint32_t borrow(void) {
    while (borrowed_from > CONFIG_DIARY_START) {
        borrowed_from -= HAL_SECTOR_BYTES;
        if (has_no_entry(borrowed_from)) {
            return borrowed_from;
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
    if ((sector == 0U) && CONFIG_RECORDER) {
        sector = borrow();
    } else if ((sector == 0U) && !reusing_takes) {
        reusing_takes = true;
        cursor = FIRST_OWN;
        sector = find(RECORD_TAKE);
    }
    if (sector != 0U) {
        erase(sector);
    }
    return sector;
}
