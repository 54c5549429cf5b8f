#include "boot.h"

#include "button.h"
#include "crc32.h"
#include "serial.h"
#include "stream.h"

/* Set by the linker script. */
extern const uint8_t link_image_start[];
extern const uint32_t link_image_crc[];

static void hold(uint64_t pins, pin_mode_t mode) {
    for (uint32_t pin = 0U; pin < 64U; pin++) {
        if (((pins >> pin) & 1U) != 0U) {
            hal_pin_set(pin, mode);
        }
    }
}

bool boot_start(void) {
    hold(CONFIG_HOLD_LOW_PINS, PIN_LOW);
    hold(CONFIG_HOLD_HIGH_PINS, PIN_HIGH);
    button_start();
    const bool by_watchdog = hal_clocks_start();
    clock_start();
    hal_uart_start();
    serial_boot(by_watchdog);
    return by_watchdog;
}

/* The replay can outlast the watchdog, which is not needed while the cue is held off. */
fault_t boot_check(void) {
    const uintptr_t size = (uintptr_t)link_image_crc - (uintptr_t)link_image_start;
    fault_t defect = FAULT_NONE;
    if (crc32_of(link_image_start, (uint32_t)size) != link_image_crc[0]) {
        defect = FAULT_IMAGE;
    } else if (!stream_selftest()) {
        defect = FAULT_SELFTEST;
    }
    hal_watchdog_start();
    return defect;
}
