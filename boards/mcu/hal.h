/* What the application and the IMU drivers need from a microcontroller.
 *
 * Interrupts stay masked throughout. A pending interrupt only ends a sleep, so no state is shared
 * with a handler. The core sleeps through each transfer, for as long as that should take. */
#ifndef HAL_H
#define HAL_H

#include <stdbool.h>
#include <stdint.h>

#include "chip.h" /* the HAL_ constants that differ between chips */
#include "config.h"

#define HAL_WATCHDOG_MS 1000U
#define HAL_SECTOR_BYTES 4096U

typedef enum {
    PIN_LOW,
    PIN_HIGH,
    PIN_SUPPLY,    /* high, with the drive to power a sensor */
    PIN_PULLED_UP, /* an open-drain line, released */
    PIN_FLOATING
} pin_mode_t;

/* Makes the pins usable. It needs no clock, so the cue can be turned off before all else. */
void hal_pins_start(void);
void hal_pin_set(uint32_t pin, pin_mode_t mode);
bool hal_pin_is_high(uint32_t pin);

/* Starts the clocks and the tick counter. Returns whether the watchdog caused this boot. */
bool hal_clocks_start(void);
/* A free-running counter that wraps at HAL_TICK_MASK. */
uint32_t hal_ticks(void);
/* Sleeps for no longer than `ticks`, which must be under a second. It may return early. */
void hal_sleep(uint32_t ticks);
/* The same, but it also ends when a pulled-up pin leaves the level that it had. */
void hal_sleep_while_pin(uint32_t ticks, uint32_t pin, bool high);
/* Withdraws the timer's request for an interrupt. */
void hal_wake_clear(void);

void hal_watchdog_start(void);
void hal_watchdog_feed(void);

/* Starting takes over the two pins and resets the controller; stopping hands the pins back. */
void hal_i2c_start(void);
void hal_i2c_stop(void);
/* Writes to the IMU, then reads up to HAL_I2C_MAX_READ bytes after a repeated start, unless
 * `in_count` is 0. Both buffers are in RAM. After a failure the controller must be stopped and
 * started again. */
bool hal_i2c_transfer(const uint8_t *out, uint32_t out_count, uint8_t *in, uint32_t in_count);

/* 115200 baud, 8N1, transmit only. The UART has power only during a write. `text` is in RAM. */
void hal_uart_start(void);
void hal_uart_write(const char *text, uint32_t count);

/* The voltage on CONFIG_BATTERY_PIN, or 0 if it cannot be read. Only some chips have this. */
uint32_t hal_battery_pin_mv(void);

/* Both stall the core until they are done, an erase for up to HAL_ERASE_MS. The caller checks the
 * result by reading it back. The words are in RAM. */
void hal_flash_erase(uint32_t sector_address);
void hal_flash_write(uint32_t address, const uint32_t *words, uint32_t count);

static inline uint32_t hal_flash_word(uint32_t address) {
    return *(const volatile uint32_t *)(uintptr_t)address;
}

static inline uint32_t hal_ticks_since(uint32_t start) {
    return (hal_ticks() - start) & HAL_TICK_MASK;
}

#endif
