/* The cueing device: check itself, then read the IMU, decide, cue and keep the diary.
 *
 * A fault turns the cue off, and starts the IMU and the detector afresh. A stuck axis only
 * withholds the cue for as long as it lasts, since a restart would hide it for seconds. */
#include "alerts.h"
#include "boot.h"
#include "button.h"
#include "clips.h"
#include "diary.h"
#include "gestures.h"
#include "led.h"
#include "marks.h"
#include "outputs.h"
#include "serial.h"
#include "store.h"
#include "stream.h"

/* A fault after a run this long is retried at once. One that comes sooner is blinked first. */
#define GOOD_RUN CLOCK_MS(10000U)
#define HOP_TIME (FOG_HOP * IMU_PERIOD)
/* An erase, after a decision that came as late as they do. */
#define ERASE_TIME CLOCK_MS(HAL_ERASE_MS + 90U)

static bool cueing;
static bool detector_cued; /* at the last decision, even if that was withheld */
static bool stuck_axis;
/* No cue can start before this time, so the flash may stall the core until then. */
static uint64_t quiet_until;

static void note_stuck_axis(bool stuck) {
    if (stuck != stuck_axis) {
        stuck_axis = stuck;
        (void)led_show(stuck ? FAULT_AXIS : FAULT_NONE);
        if (stuck) {
            serial_code('F', FAULT_AXIS);
            diary_note_fault(FAULT_AXIS);
        }
    }
}

/* Whether not even the next decision can start a cue. It would need a run of freezes first, or the
 * rest after a cue, or the end of one that is being withheld. */
static bool is_calm(const fog_decision_t *decision) {
    return !cueing && (!decision->freeze || decision->cue || detector_cued);
}

static void act_on(const block_t *block) {
    const fog_decision_t *const decision = &block->decision;
    const bool stuck = imu_has_stuck_axis();
    cueing = marks_decide(decision->cue, stuck);
    serial_decision(block->samples_fed, decision);
    note_stuck_axis(stuck);
    if (stuck) {
        diary_note_idle();
        alerts_note_trouble();
    } else {
        diary_note_cue(cueing);
        alerts_note_working(block->samples_fed);
    }
    const bool needs_longer = is_calm(decision) && (ERASE_TIME > HOP_TIME);
    detector_cued = decision->cue;
    quiet_until = block->batch.last_at + (needs_longer ? ERASE_TIME : HOP_TIME);
}

static fault_t read_block(void) {
    block_t block;
    const fault_t fault = stream_read(&block);
    if (fault != FAULT_NONE) {
        return fault;
    }
    clips_add(&block.batch, cueing);
    if (!block.decision.ready) {
        return FAULT_NONE;
    }
    act_on(&block);
    return stream_follow_rest();
}

/* A stall during a gesture could hide a press, and a clip can wait. */
static bool write_flash(void) {
    return !outputs_busy() && (store_work(quiet_until) ||
                               ((gestures_due() == CLOCK_NEVER) && clips_work(quiet_until)));
}

static fault_t run_until_fault(void) {
    fault_t fault = stream_start();
    (void)led_show(FAULT_NONE);
    clips_restart();
    cueing = false;
    detector_cued = false;
    stuck_axis = false;
    while (fault == FAULT_NONE) {
        marks_update();
        const uint64_t edge = outputs_update();
        const uint64_t now = clock_now();
        /* A read that would make a beat late waits until after the beat. */
        const uint64_t read_at = (stream_due() > now) ? stream_due() : now;
        const bool edge_first = edge <= (read_at + (outputs_busy() ? STREAM_READ_TIME : 0U));
        if (!edge_first && (read_at == now)) {
            fault = read_block();
        } else if (!write_flash()) {
            button_sleep_until(clock_earlier(edge_first ? edge : read_at, gestures_due()));
        }
    }
    return fault;
}

/* Blinks the fault's number once, which takes a few seconds, and lets any buzz finish. */
static void blink(fault_t fault) {
    const uint64_t end = led_show(fault);
    while (clock_now() < end) {
        clock_sleep_until(clock_earlier(outputs_update(), end));
    }
    led_set(false);
    while (outputs_busy()) {
        const uint64_t edge = outputs_update();
        led_set(false);
        clock_sleep_until(outputs_busy() ? edge : 0U);
    }
}

static void handle_fault(fault_t fault, bool after_good_run) {
    outputs_stop();
    marks_note_fault();
    serial_code('F', fault);
    diary_note_fault(fault);
    while (store_work(CLOCK_NEVER)) {
    }
    alerts_note_trouble();
    if (!after_good_run || outputs_busy()) {
        blink(fault);
    }
}

void app_main(void) {
    led_set(true);
    const bool by_watchdog = boot_start();
    const fault_t defect = boot_check();
    while (defect != FAULT_NONE) {
        serial_code('F', defect);
        alerts_note_defect();
        blink(defect);
    }

    alerts_start(by_watchdog);
    diary_open(by_watchdog);
    clips_open();
    for (;;) {
        const uint64_t started = clock_now();
        const fault_t fault = run_until_fault();
        handle_fault(fault, (clock_now() - started) >= GOOD_RUN);
    }
}
