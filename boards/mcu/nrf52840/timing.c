/* The 32 kHz clock and what runs from it: ticks, sleep and the watchdog. */
#include "hal.h"
#include "registers.h"

/* Over half a second at 64 MHz. The crystal needs about a quarter. */
#define CLOCK_POLLS 8000000U
/* A compare value under two ticks ahead may be missed, and one more may pass while checking. */
#define SHORTEST_SLEEP_TICKS 3U

static void start_slow_clock(void) {
    /* The source may only be chosen while the clock is stopped. */
    CLOCK_TASKS_LFCLKSTOP = 1U;
    for (uint32_t poll = 0U; poll < CLOCK_POLLS; poll++) {
        if ((CLOCK_LFCLKSTAT & CLOCK_LFCLKSTAT_STATE) == 0U) {
            break;
        }
        hal_watchdog_feed(); /* one that outlived a soft reset keeps the clock running */
    }
    CLOCK_LFCLKSRC = CONFIG_CRYSTAL_32KHZ ? CLOCK_LFCLKSRC_SRC_XTAL : CLOCK_LFCLKSRC_SRC_RC;
    CLOCK_EVENTS_LFCLKSTARTED = 0U;
    CLOCK_TASKS_LFCLKSTART = 1U;
    /* The RC oscillator stands in until the crystal runs, so a dead crystal is not fatal. */
    for (uint32_t poll = 0U; (poll < CLOCK_POLLS) && (CLOCK_EVENTS_LFCLKSTARTED == 0U); poll++) {
        hal_watchdog_feed();
    }
}

bool hal_clocks_start(void) {
    const uint32_t reasons = POWER_RESETREAS;
    POWER_RESETREAS = reasons; /* they add up until they are cleared */

    if (CONFIG_DCDC) {
        POWER_DCDCEN = 1U;
    }
    NVMC_ICACHECNF = NVMC_ICACHECNF_CACHEEN;

    start_slow_clock();
    RTC2_TASKS_STOP = 0U; /* anomaly 20: the RTC's registers are invalid until this write */
    RTC2_PRESCALER = 0U;
    RTC2_INTENSET = RTC2_INTENSET_COMPARE0;
    RTC2_TASKS_START = 1U;

    /* Anomaly 136: the reset pin can set other reasons too. */
    return (reasons & (POWER_RESETREAS_DOG | POWER_RESETREAS_RESETPIN)) == POWER_RESETREAS_DOG;
}

uint32_t hal_ticks(void) {
    return RTC2_COUNTER;
}

void hal_wake_clear(void) {
    RTC2_EVENTS_COMPARE0 = 0U;
    (void)RTC2_EVENTS_COMPARE0; /* the write must land before the interrupt is cleared */
    NVIC_ICPR(HAL_WAKE_IRQ) = NVIC_BIT(HAL_WAKE_IRQ);
}

void hal_sleep(uint32_t ticks) {
    const uint32_t start = hal_ticks();
    RTC2_CC0 = (start + ticks) & HAL_TICK_MASK;
    hal_wake_clear();
    if ((hal_ticks_since(start) + SHORTEST_SLEEP_TICKS) <= ticks) {
        WAIT_FOR_INTERRUPT();
    }
}

void hal_watchdog_start(void) {
    if (WDT_RUNSTATUS == 0U) {
        WDT_CRV = (HAL_WATCHDOG_MS * HAL_TICKS_PER_S) / 1000U;
        WDT_RREN = WDT_RREN_RR0;
        WDT_CONFIG = WDT_CONFIG_SLEEP_RUN;
        WDT_TASKS_START = 1U;
    }
}

void hal_watchdog_feed(void) {
    WDT_RR0 = WDT_RR0_RR_RELOAD;
}
