#include "clock.h"

#define LONGEST_SLEEP CLOCK_MS(HAL_WATCHDOG_MS / 4U)

static uint64_t now;
static uint32_t last_ticks;

void clock_start(void) {
    last_ticks = hal_ticks();
}

/* No sleep is long, so this is called many times between two wraps of the counter. */
uint64_t clock_now(void) {
    const uint32_t elapsed = hal_ticks_since(last_ticks);
    last_ticks += elapsed;
    now += elapsed;
    return now;
}

void clock_sleep_until(uint64_t deadline) {
    hal_watchdog_feed();
    while (clock_now() < deadline) {
        const uint64_t left = deadline - now;
        hal_sleep((uint32_t)((left < LONGEST_SLEEP) ? left : LONGEST_SLEEP));
        hal_watchdog_feed();
    }
}
