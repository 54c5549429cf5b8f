#include "diary.h"

#include "clock.h"
#include "store.h"

/* A flat battery can restart the board every second. Such boots must not flush the diary. */
#define BOOT_ENTRY_DELAY CLOCK_MS(10000U)
#define STATUS_PERIOD CLOCK_MS(300000U)

#define EPISODE_ENDED 0U
#define EPISODE_CUT_SHORT 1U
#define CLIP_LOST 0x100U

static bool watchdog_boot;
static bool boot_written;
static uint64_t status_due = STATUS_PERIOD;
static uint64_t fault_allowed;
static fault_t unwritten;

static bool in_episode;
static uint64_t episode_start;

static bool deciding;
static uint64_t noted_at;
static uint64_t time_off; /* without decisions: starting, warming up or recovering */
static uint16_t faults;

/* The patient's ID, eight bytes to an entry, in place of its two times. */
static void write_wearer(void) {
    static const uint32_t name[][2] = CONFIG_PATIENT_WORDS;
    const uint32_t parts = sizeof name / sizeof name[0];
    for (uint32_t part = 0U; part < parts; part++) {
        const uint32_t detail = (parts << 8) | (part << 4) | CONFIG_LEVEL;
        store_append(ENTRY_WEARER, (uint16_t)detail, name[part][0], name[part][1]);
    }
}

static void write_boot(void) {
    if (!boot_written) {
        boot_written = true;
        store_append(ENTRY_BOOT, watchdog_boot ? 1U : 0U, clock_centiseconds(noted_at),
                     clock_centiseconds(time_off));
        write_wearer();
    }
}

static void write_entry(entry_kind_t kind, uint16_t detail, uint64_t time, uint64_t duration) {
    write_boot();
    store_append(kind, detail, clock_centiseconds(time), clock_centiseconds(duration));
}

static void note_time(bool still_deciding) {
    const uint64_t now = clock_now();
    if (!deciding) {
        time_off += now - noted_at;
    }
    noted_at = now;
    deciding = still_deciding;
}

static void write_what_is_due(uint16_t episode_end) {
    if (in_episode) {
        in_episode = false;
        write_entry(ENTRY_EPISODE, episode_end, episode_start, noted_at - episode_start);
    }
    if (noted_at >= BOOT_ENTRY_DELAY) {
        write_boot();
    }
    if (noted_at >= status_due) {
        status_due = noted_at + STATUS_PERIOD;
        write_entry(ENTRY_STATUS, faults, noted_at, time_off);
    }
}

void diary_open(bool by_watchdog) {
    watchdog_boot = by_watchdog;
    store_open();
}

void diary_note_cue(bool cue) {
    note_time(true);
    if (!cue) {
        write_what_is_due(EPISODE_ENDED);
    } else if (!in_episode) {
        in_episode = true;
        episode_start = noted_at;
    }
}

void diary_end_episode(void) {
    note_time(deciding);
    write_what_is_due(EPISODE_ENDED);
}

void diary_note_idle(void) {
    note_time(false);
    write_what_is_due(EPISODE_CUT_SHORT);
    if ((unwritten != FAULT_NONE) && boot_written && (noted_at >= fault_allowed)) {
        fault_allowed = noted_at + STATUS_PERIOD;
        write_entry(ENTRY_FAULT, (uint16_t)unwritten, noted_at, time_off);
        unwritten = FAULT_NONE;
    }
}

void diary_note_mark(mark_t mark, bool clip_lost, uint64_t time, uint64_t held) {
    write_entry(ENTRY_MARK, (uint16_t)((uint32_t)mark | (clip_lost ? CLIP_LOST : 0U)), time, held);
}

void diary_note_battery(uint16_t mv) {
    write_entry(ENTRY_BATTERY, mv, noted_at, time_off);
}

/* A loose contact can fault without end, so most faults are only counted. */
void diary_note_fault(fault_t fault) {
    if (faults < UINT16_MAX) {
        faults++;
    }
    unwritten = fault;
    diary_note_idle();
}
