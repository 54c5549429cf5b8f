#include "outputs.h"

#include "led.h"
#include "pulses.h"
#include "serial.h"

#define BEAT_PERIOD (((uint64_t)CONFIG_BEAT_US * HAL_TICKS_PER_S) / 1000000U)
#define SHORT_BUZZ CLOCK_MS(200U)
/* Far longer and slower than any beat. */
#define LONG_BUZZ CLOCK_MS(1200U)
#define LONG_BUZZ_STEP CLOCK_MS(1600U)

static bool cueing;
static bool buzzing;
static pulses_t motor;

static void set_pin(uint32_t pin, bool high) {
    hal_pin_set(pin, high ? PIN_HIGH : PIN_LOW);
}

static void play(const pattern_t *pattern) {
    motor.pattern = *pattern;
    motor.start = clock_now();
    (void)outputs_update();
}

void outputs_stop(void) {
    cueing = false;
    buzzing = false;
    set_pin(CONFIG_CUE_PIN, false);
    set_pin(CONFIG_TRIGGER_PIN, false);
}

void outputs_set_cue(bool on) {
    static const pattern_t beats = {1U, CLOCK_MS(CONFIG_PULSE_MS), 0U, BEAT_PERIOD};
    if (on == cueing) {
        return;
    }
    outputs_stop();
    if (on) {
        cueing = true;
        set_pin(CONFIG_TRIGGER_PIN, true);
        play(&beats);
    }
}

void outputs_buzz(buzz_t buzz) {
    const uint64_t length = (buzz == BUZZ_READY) ? SHORT_BUZZ : LONG_BUZZ;
    const pattern_t pattern = {(uint32_t)buzz, length, LONG_BUZZ_STEP, 0U};
    serial_code('A', buzz);
    buzzing = true;
    play(&pattern);
}

bool outputs_busy(void) {
    return cueing || buzzing;
}

uint64_t outputs_update(void) {
    const uint64_t now = clock_now();
    uint64_t edge = CLOCK_NEVER;
    bool high = false;
    if (outputs_busy()) {
        high = pulses_high(&motor, now, &edge);
        set_pin(CONFIG_CUE_PIN, high);
        buzzing = buzzing && (edge != CLOCK_NEVER);
    }
    led_set(cueing ? high : led_pattern(now, &edge));
    return edge;
}
