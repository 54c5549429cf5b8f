#include "alerts.h"

#include "diary.h"
#include "marks.h"
#include "outputs.h"

/* Most faults are cured within a second, and are not worth the wearer's notice. */
#define LASTING_TROUBLE CLOCK_MS(10000U)
/* Longer than the slowest fault takes to be blinked and to show again. */
#define RECOVERY CLOCK_MS(15000U)
#define STOPPED_REPEAT CLOCK_MS(600000U)

#define BATTERY_PERIOD CLOCK_MS(10000U)
#define BATTERY_LOW_READINGS 3U
#define BATTERY_REPEAT CLOCK_MS(1800000U)
/* No cell that is this flat could run the board, so it has none, and runs from USB. */
#define NO_BATTERY_MV 2500U

static bool owes_ready;
static bool troubled;
static uint64_t troubled_since;
static uint64_t troubled_at;
static uint64_t stopped_due;

void alerts_start(bool by_watchdog) {
    owes_ready = !by_watchdog;
}

void alerts_note_defect(void) {
    const uint64_t now = clock_now();
    if ((now >= stopped_due) && !outputs_busy()) {
        stopped_due = now + STOPPED_REPEAT;
        owes_ready = true;
        outputs_buzz(BUZZ_STOPPED);
    }
}

void alerts_note_trouble(void) {
    troubled_at = clock_now();
    if (!troubled) {
        troubled = true;
        troubled_since = troubled_at;
    }
    if ((troubled_at - troubled_since) >= LASTING_TROUBLE) {
        alerts_note_defect();
    }
}

/* The motor pulls the voltage down, so this runs only while it is off. */
static void watch_battery(uint64_t now) {
#ifdef CONFIG_BATTERY_PIN
    static uint64_t reading_due;
    static uint64_t warning_due;
    static uint32_t low_readings;
    if (now < reading_due) {
        return;
    }
    reading_due = now + BATTERY_PERIOD;
    const uint32_t mv = (hal_battery_pin_mv() * CONFIG_BATTERY_MV_PER_V) / 1000U;
    low_readings =
        ((mv > NO_BATTERY_MV) && (mv < CONFIG_BATTERY_LOW_MV)) ? (low_readings + 1U) : 0U;
    if ((low_readings >= BATTERY_LOW_READINGS) && (now >= warning_due)) {
        warning_due = now + BATTERY_REPEAT;
        diary_note_battery((uint16_t)mv);
        outputs_buzz(BUZZ_BATTERY);
    }
#else
    (void)now;
#endif
}

void alerts_note_working(uint32_t samples_fed) {
    const uint64_t now = clock_now();
    if (troubled && ((now - troubled_at) >= RECOVERY)) {
        troubled = false;
        stopped_due = 0U;
    }
    /* A stuck accelerometer takes this many samples to show. */
    if (troubled || outputs_busy() || marks_muted() || (samples_fed <= IMU_STUCK_SAMPLES)) {
        return;
    }
    if (owes_ready) {
        owes_ready = false;
        outputs_buzz(BUZZ_READY);
    } else {
        watch_battery(now);
    }
}
