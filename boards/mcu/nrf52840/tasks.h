/* Waiting for a peripheral: asleep for as long as it should take, and awake only after that. */
#ifndef TASKS_H
#define TASKS_H

#include "hal.h"
#include "registers.h"

/* How long to wait for an event that should have come. The cue matters more than any of them. */
#define OVERDUE_TICKS (HAL_TICKS_PER_S / 200U)

/* A tick is 30.5 us. One more is added for rounding, and one for the tick that has begun. */
static inline void sleep_us(uint32_t us) {
    hal_sleep(((2U * us) / 61U) + 2U);
}

/* Returns whether the event came. */
static inline bool run_task(volatile uint32_t *task, volatile uint32_t *event, uint32_t usual_us) {
    *event = 0U;
    MEMORY_BARRIER();
    *task = 1U;
    sleep_us(usual_us);
    const uint32_t start = hal_ticks();
    while (*event == 0U) {
        if (hal_ticks_since(start) > OVERDUE_TICKS) {
            return false;
        }
    }
    MEMORY_BARRIER();
    return true;
}

#endif
