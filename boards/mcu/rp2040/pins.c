#include "hal.h"
#include "registers.h"

void hal_pins_start(void) {
    restart_blocks(RESETS_IO_BANK0 | RESETS_PADS_BANK0);
}

/* The level is set before the direction, so that a pin never shows the wrong one. */
void hal_pin_set(uint32_t pin, pin_mode_t mode) {
    const uint32_t bit = 1U << pin;
    switch (mode) {
    case PIN_LOW:
        SIO_GPIO_OUT_CLR = bit;
        SIO_GPIO_OE_SET = bit;
        PAD(pin) = PAD_DRIVE_4MA | PAD_PULL_DOWN;
        break;
    case PIN_HIGH:
    case PIN_SUPPLY:
        SIO_GPIO_OUT_SET = bit;
        SIO_GPIO_OE_SET = bit;
        PAD(pin) = (mode == PIN_SUPPLY) ? PAD_DRIVE_12MA : PAD_DRIVE_4MA;
        break;
    case PIN_PULLED_UP:
        PAD(pin) = PAD_DRIVE_4MA | PAD_PULL_UP | PAD_INPUT | PAD_SCHMITT;
        SIO_GPIO_OE_CLR = bit;
        break;
    default:
        SIO_GPIO_OE_CLR = bit;
        PAD(pin) = 0U;
        break;
    }
    IO_CTRL(pin) = IO_CTRL_SIO;
}

bool hal_pin_is_high(uint32_t pin) {
    return ((SIO_GPIO_IN >> pin) & 1U) != 0U;
}

void hal_sleep_while_pin(uint32_t ticks, uint32_t pin, bool high) {
    NVIC_ICPR(HAL_PIN_IRQ) = NVIC_BIT(HAL_PIN_IRQ);
    IO_INTE(pin) = high ? IO_INTE_LEVEL_LOW(pin) : IO_INTE_LEVEL_HIGH(pin);
    NVIC_ISER(HAL_PIN_IRQ) = NVIC_BIT(HAL_PIN_IRQ);
    hal_sleep(ticks);
    NVIC_ICER(HAL_PIN_IRQ) = NVIC_BIT(HAL_PIN_IRQ);
    IO_INTE(pin) = 0U;
}
