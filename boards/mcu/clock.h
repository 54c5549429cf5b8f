/* Time since boot, in ticks. It has 64 bits, so nothing that uses it meets the counter's wrap. */
#ifndef CLOCK_H
#define CLOCK_H

#include "hal.h"

#define CLOCK_MS(ms) (((uint64_t)(ms)*HAL_TICKS_PER_S) / 1000U)
#define CLOCK_NEVER UINT64_MAX

void clock_start(void);
uint64_t clock_now(void);
/* Sleeps until then, feeding the watchdog on the way. */
void clock_sleep_until(uint64_t deadline);
/* The same, but it also ends when a pulled-up pin leaves the level that it had. */
void clock_sleep_while_pin(uint64_t deadline, uint32_t pin, bool high);

static inline uint64_t clock_earlier(uint64_t first, uint64_t second) {
    return (first < second) ? first : second;
}

static inline uint32_t clock_centiseconds(uint64_t ticks) {
    return (uint32_t)((ticks * 100U) / HAL_TICKS_PER_S);
}

static inline void clock_wait_ms(uint32_t ms) {
    clock_sleep_until(clock_now() + CLOCK_MS(ms));
}

#endif
