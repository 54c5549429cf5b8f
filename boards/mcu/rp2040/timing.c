/* The crystal and what runs from it: ticks, sleep and the watchdog. */
#include "hal.h"
#include "registers.h"

/* 64 ms, in units of 256 cycles. Some boards' crystals need far more than the usual 1 ms. */
#define CRYSTAL_STARTUP ((CRYSTAL_MHZ * 64000U) / 256U)
/* The counter goes down twice a tick (erratum E1). */
#define WATCHDOG_COUNT (HAL_WATCHDOG_MS * 2000U)

bool hal_clocks_start(void) {
    XOSC_STARTUP = CRYSTAL_STARTUP;
    XOSC_CTRL = XOSC_CTRL_ENABLE | XOSC_CTRL_RANGE_1_15MHZ;
    while ((XOSC_STATUS & XOSC_STATUS_STABLE) == 0U) {
    }

    /* Both of these multiplexers switch without a glitch. */
    CLK_SYS_CTRL_CLEAR = CLK_SYS_CTRL_SRC_AUX;
    while (CLK_SYS_SELECTED != CLK_SYS_SELECTED_REF) {
    }
    CLK_REF_CTRL = CLK_REF_CTRL_SRC_XOSC;
    while (CLK_REF_SELECTED != (1U << CLK_REF_CTRL_SRC_XOSC)) {
    }
    CLK_REF_DIV = CLK_DIV_BY_ONE;
    CLK_SYS_DIV = CLK_DIV_BY_ONE;

    WATCHDOG_TICK = WATCHDOG_TICK_ENABLE | CRYSTAL_MHZ;
    restart_blocks(RESETS_TIMER);
    TIMER_DBGPAUSE = 0U; /* a probe may leave the other core halted, which would stop time */
    TIMER_INTE = TIMER_ALARM0_BIT;

    /* The boot ROM also reboots through the watchdog, after flashing. The mark tells ours apart. */
    const bool marked = WATCHDOG_SCRATCH4 == WATCHDOG_COUNT;
    WATCHDOG_SCRATCH4 = 0U;
    return marked && ((WATCHDOG_REASON & WATCHDOG_REASON_TIMER) != 0U);
}

uint32_t hal_ticks(void) {
    return TIMER_TIMERAWL;
}

void hal_wake_clear(void) {
    TIMER_INTR = TIMER_ALARM0_BIT;
    (void)TIMER_INTR; /* the write must land before the interrupt is cleared */
    NVIC_ICPR(HAL_WAKE_IRQ) = NVIC_BIT(HAL_WAKE_IRQ);
}

/* An alarm fires on equality, so one that is set too late would wait for 71 minutes. */
void hal_sleep(uint32_t ticks) {
    const uint32_t start = hal_ticks();
    hal_wake_clear();
    TIMER_ALARM0 = start + ticks;
    if ((hal_ticks_since(start) + 1U) < ticks) {
        WAIT_FOR_INTERRUPT();
    }
}

void hal_watchdog_start(void) {
    WATCHDOG_TICK = WATCHDOG_TICK_ENABLE | CRYSTAL_MHZ;
    PSM_WDSEL = PSM_WDSEL_ALL_BUT_OSCILLATORS;
    WATCHDOG_SCRATCH4 = WATCHDOG_COUNT;
    hal_watchdog_feed();
    WATCHDOG_CTRL = WATCHDOG_CTRL_ENABLE;
}

void hal_watchdog_feed(void) {
    WATCHDOG_LOAD = WATCHDOG_COUNT;
}
