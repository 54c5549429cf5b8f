#include "led.h"

#include "pulses.h"

#define HEARTBEAT                                                                                  \
    { 1U, CLOCK_MS(30U), 0U, CLOCK_MS(4000U) }
#define BLINK_LENGTH CLOCK_MS(200U)
#define BLINK_STEP CLOCK_MS(400U)
#define BLINK_PAUSE CLOCK_MS(1000U)

static pulses_t shown = {HEARTBEAT, 0U};

void led_set(bool lit) {
    hal_pin_set(CONFIG_LED_PIN, (lit != CONFIG_LED_ACTIVE_LOW) ? PIN_HIGH : PIN_LOW);
}

uint64_t led_show(fault_t fault) {
    static const pattern_t heartbeat = HEARTBEAT;
    const uint64_t group = (uint32_t)fault * BLINK_STEP;
    const pattern_t blinks = {(uint32_t)fault, BLINK_LENGTH, BLINK_STEP, group + BLINK_PAUSE};
    shown.pattern = (fault == FAULT_NONE) ? heartbeat : blinks;
    shown.start = clock_now() + ((fault == FAULT_NONE) ? heartbeat.period : BLINK_PAUSE);
    return shown.start + group;
}

bool led_pattern(uint64_t now, uint64_t *edge) {
    return pulses_high(&shown, now, edge);
}
