/* The recorder: check itself, then store every sample, and a check of the detector's decisions.
 *
 * It never drives the cue or the trigger, which startup.c has set low. */
#include "boot.h"
#include "button.h"
#include "led.h"
#include "serial.h"
#include "take.h"

/* A fault after a run this long is retried at once. One that comes sooner is blinked first. */
#define GOOD_RUN CLOCK_MS(10000U)

static fault_t shown;

/* Keeps the LED and the button going. The LED shows that a press is being marked. */
static void wait_until(uint64_t deadline) {
    uint64_t now = clock_now();
    do {
        uint64_t edge = deadline;
        (void)button_update(now);
        const bool pattern = led_pattern(now, &edge);
        const bool marking = take_flashing(now, &edge) || button_was_down(now);
        led_set((shown == FAULT_FULL) || ((shown == FAULT_NONE) && marking) || pattern);
        button_sleep_until(edge);
        now = clock_now();
    } while (now < deadline);
}

static void blink(fault_t fault) {
    shown = fault;
    wait_until(led_show(fault));
    led_set(false);
}

/* For troubles that leave the IMU running. */
static void show_state(void) {
    fault_t state = take_fault();
    if ((state == FAULT_NONE) && imu_has_stuck_axis()) {
        state = FAULT_AXIS;
    }
    if (state != shown) {
        shown = state;
        (void)led_show(state);
        if (state != FAULT_NONE) {
            serial_code('F', state);
        }
    }
}

static fault_t record_until_fault(void) {
    fault_t fault = stream_start();
    if (fault != FAULT_NONE) {
        return fault;
    }
    take_restart();
    shown = FAULT_NONE;
    (void)led_show(FAULT_NONE);
    while (fault == FAULT_NONE) {
        wait_until(stream_due());
        block_t block;
        fault = stream_read(&block);
        if (fault == FAULT_NONE) {
            if (block.decision.ready) {
                serial_decision(block.samples_fed, &block.decision);
            }
            take_add(&block);
            show_state();
        }
    }
    take_flush();
    return fault;
}

void app_main(void) {
    led_set(false);
    (void)boot_start();
    const fault_t defect = boot_check();
    while (defect != FAULT_NONE) {
        serial_code('F', defect);
        blink(defect);
    }

    take_open();
    for (;;) {
        const uint64_t started = clock_now();
        const fault_t fault = record_until_fault();
        serial_code('F', fault);
        if ((clock_now() - started) < GOOD_RUN) {
            blink(fault);
        }
    }
}
