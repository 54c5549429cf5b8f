#include "tasks.h"

#define BYTE_US 36U /* nine bits at 250 kHz */
#define ADDRESS_BYTES 2U

void hal_i2c_start(void) {
    hal_pin_set(CONFIG_SDA_PIN, PIN_PULLED_UP);
    hal_pin_set(CONFIG_SCL_PIN, PIN_PULLED_UP);
    TWIM0_PSEL_SDA = CONFIG_SDA_PIN;
    TWIM0_PSEL_SCL = CONFIG_SCL_PIN;
    /* At 400 kHz the clock's low time is shorter than I2C allows (anomaly 219). */
    TWIM0_FREQUENCY = TWIM0_FREQUENCY_FREQUENCY_K250;
    TWIM0_ENABLE = TWIM0_ENABLE_ENABLE_ENABLED;
    TWIM0_ADDRESS = CONFIG_IMU_ADDRESS;
}

void hal_i2c_stop(void) {
    TWIM0_ENABLE = TWIM0_ENABLE_ENABLE_DISABLED;
}

static bool wait_until_stopped(bool or_error) {
    const uint32_t start = hal_ticks();
    while (TWIM0_EVENTS_STOPPED == 0U) {
        if ((or_error && (TWIM0_EVENTS_ERROR != 0U)) || (hal_ticks_since(start) > OVERDUE_TICKS)) {
            return false;
        }
    }
    return true;
}

bool hal_i2c_transfer(const uint8_t *out, uint32_t out_count, uint8_t *in, uint32_t in_count) {
    TWIM0_TXD_PTR = (uint32_t)(uintptr_t)out;
    TWIM0_TXD_MAXCNT = out_count;
    if (in_count > 0U) {
        TWIM0_RXD_PTR = (uint32_t)(uintptr_t)in;
        TWIM0_RXD_MAXCNT = in_count;
        TWIM0_SHORTS = TWIM0_SHORTS_LASTTX_STARTRX | TWIM0_SHORTS_LASTRX_STOP;
    } else {
        TWIM0_SHORTS = TWIM0_SHORTS_LASTTX_STOP;
    }
    TWIM0_EVENTS_STOPPED = 0U;
    TWIM0_EVENTS_ERROR = 0U;
    MEMORY_BARRIER();
    TWIM0_TASKS_STARTTX = 1U;
    sleep_us(BYTE_US * (ADDRESS_BYTES + out_count + in_count));

    const bool stopped = wait_until_stopped(true);
    if (!stopped) {
        /* The controller does not stop by itself after a NACK, nor while it is suspended. */
        TWIM0_TASKS_RESUME = 1U;
        TWIM0_TASKS_STOP = 1U;
        if (!wait_until_stopped(false)) {
            hal_i2c_stop(); /* or the transfer might go on later, into a buffer that is gone */
        }
    }
    MEMORY_BARRIER();

    const uint32_t errors = TWIM0_ERRORSRC;
    TWIM0_ERRORSRC = errors;
    return stopped && (errors == 0U) && ((in_count == 0U) || (TWIM0_RXD_AMOUNT == in_count));
}
