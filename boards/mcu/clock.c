#include "clock.h"

#define LONGEST_SLEEP CLOCK_MS(HAL_WATCHDOG_MS / 2U)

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

/* For one sleep toward the deadline. The watchdog is fed here, so it sees a loop that hangs. */
static uint32_t ticks_to_sleep(uint64_t deadline) {
    hal_watchdog_feed();
    if (clock_now() >= deadline) {
        return 0U;
    }
    return (uint32_t)clock_earlier(deadline - now, LONGEST_SLEEP);
}

void clock_sleep_until(uint64_t deadline) {
    for (uint32_t ticks = ticks_to_sleep(deadline); ticks > 0U; ticks = ticks_to_sleep(deadline)) {
        hal_sleep(ticks);
    }
}

void clock_sleep_while_pin(uint64_t deadline, uint32_t pin, bool high) {
    uint32_t ticks = ticks_to_sleep(deadline);
    while (ticks > 0U) {
        hal_sleep_while_pin(ticks, pin, high);
        ticks = (hal_pin_is_high(pin) == high) ? ticks_to_sleep(deadline) : 0U;
    }
}
