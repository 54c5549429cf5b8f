#include "tasks.h"

#define CRYSTAL_START_US 400U
#define BYTE_US 88U

/* The pin idles high by itself, and the UART takes it over for each line. */
void hal_uart_start(void) {
    hal_pin_set(CONFIG_UART_TX_PIN, PIN_HIGH);
    UARTE0_ENABLE = UARTE0_ENABLE_ENABLE_DISABLED;
    UARTE0_PSEL_TXD = CONFIG_UART_TX_PIN;
    UARTE0_BAUDRATE = UARTE0_BAUDRATE_BAUDRATE_BAUD115200;
    UARTE0_CONFIG = 0U;
}

/* The internal oscillator can be too far off for a UART, so the crystal runs for each line. */
void hal_uart_write(const char *text, uint32_t count) {
    (void)run_task(&CLOCK_TASKS_HFCLKSTART, &CLOCK_EVENTS_HFCLKSTARTED, CRYSTAL_START_US);
    UARTE0_ENABLE = UARTE0_ENABLE_ENABLE_ENABLED;
    UARTE0_TXD_PTR = (uint32_t)(uintptr_t)text;
    UARTE0_TXD_MAXCNT = count;
    (void)run_task(&UARTE0_TASKS_STARTTX, &UARTE0_EVENTS_ENDTX, BYTE_US * count);
    (void)run_task(&UARTE0_TASKS_STOPTX, &UARTE0_EVENTS_TXSTOPPED, BYTE_US);
    UARTE0_ENABLE = UARTE0_ENABLE_ENABLE_DISABLED;
    CLOCK_TASKS_HFCLKSTOP = 1U;
}
