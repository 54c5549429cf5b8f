#include "hal.h"
#include "registers.h"

#define OUTPUT (P0_PIN_CNF0_DIR_OUTPUT | P0_PIN_CNF0_INPUT_DISCONNECT)
#define PULLED_UP (P0_PIN_CNF0_PULL_PULLUP | P0_PIN_CNF0_DRIVE_S0D1)

void hal_pins_start(void) {
    /* The ports are always powered and clocked. */
}

/* The level is set before the direction, so that a pin never shows the wrong one. */
void hal_pin_set(uint32_t pin, pin_mode_t mode) {
    const uint32_t bit = 1U << (pin % 32U);
    switch (mode) {
    case PIN_LOW:
        GPIO_OUTCLR(pin) = bit;
        GPIO_PIN_CNF(pin) = OUTPUT;
        break;
    case PIN_HIGH:
        GPIO_OUTSET(pin) = bit;
        GPIO_PIN_CNF(pin) = OUTPUT;
        break;
    case PIN_SUPPLY:
        GPIO_OUTSET(pin) = bit;
        GPIO_PIN_CNF(pin) = OUTPUT | P0_PIN_CNF0_DRIVE_H0H1;
        break;
    case PIN_PULLED_UP:
        GPIO_PIN_CNF(pin) = PULLED_UP;
        break;
    default:
        GPIO_PIN_CNF(pin) = P0_PIN_CNF0_INPUT_DISCONNECT;
        break;
    }
}

bool hal_pin_is_high(uint32_t pin) {
    return ((GPIO_IN(pin) >> (pin % 32U)) & 1U) != 0U;
}

/* The port's event needs no clock, unlike a channel's. Sensing starts after the event is cleared,
 * so a pin that has changed already raises it too. */
void hal_sleep_while_pin(uint32_t ticks, uint32_t pin, bool high) {
    GPIOTE_EVENTS_PORT = 0U;
    (void)GPIOTE_EVENTS_PORT; /* the write must land before the interrupt is cleared */
    NVIC_ICPR(HAL_PIN_IRQ) = NVIC_BIT(HAL_PIN_IRQ);
    GPIOTE_INTENSET = GPIOTE_INTENSET_PORT;
    GPIO_PIN_CNF(pin) = PULLED_UP | (high ? P0_PIN_CNF0_SENSE_LOW : P0_PIN_CNF0_SENSE_HIGH);
    NVIC_ISER(HAL_PIN_IRQ) = NVIC_BIT(HAL_PIN_IRQ);
    hal_sleep(ticks);
    NVIC_ICER(HAL_PIN_IRQ) = NVIC_BIT(HAL_PIN_IRQ);
    GPIO_PIN_CNF(pin) = PULLED_UP;
}
