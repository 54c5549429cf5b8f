#include "tasks.h"

#ifdef CONFIG_BATTERY_PIN

/* Inputs 0 to 3 are P0.02 to P0.05, and 4 to 7 are P0.28 to P0.31. */
#define ANALOG_INPUT (CONFIG_BATTERY_PIN - ((CONFIG_BATTERY_PIN < 28U) ? 2U : 24U))
#define FULL_SCALE_MV 3600U /* the 0.6 V reference, at a gain of 1/6 */
#define FULL_SCALE_COUNTS 4096U
#define CONVERSION_US 50U

/* A battery's divider has hundreds of kilohms, which needs the longest acquisition time. */
uint32_t hal_battery_pin_mv(void) {
    static volatile int16_t counts;
    SAADC_RESOLUTION = SAADC_RESOLUTION_VAL_12BIT;
    SAADC_CH0_CONFIG = SAADC_CH0_CONFIG_GAIN_GAIN1_6 | SAADC_CH0_CONFIG_TACQ_40US;
    SAADC_CH0_PSELP = SAADC_CH0_PSELP_PSELP_ANALOGINPUT0 + ANALOG_INPUT;
    SAADC_RESULT_PTR = (uint32_t)(uintptr_t)&counts;
    SAADC_RESULT_MAXCNT = 1U;
    SAADC_ENABLE = 1U;
    const bool read = run_task(&SAADC_TASKS_START, &SAADC_EVENTS_STARTED, 0U) &&
                      run_task(&SAADC_TASKS_SAMPLE, &SAADC_EVENTS_END, CONVERSION_US);
    (void)run_task(&SAADC_TASKS_STOP, &SAADC_EVENTS_STOPPED, 0U);
    SAADC_ENABLE = 0U;
    return (read && (counts > 0)) ? (((uint32_t)counts * FULL_SCALE_MV) / FULL_SCALE_COUNTS) : 0U;
}

#endif
