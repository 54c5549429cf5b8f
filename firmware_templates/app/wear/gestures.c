#include "gestures.h"

#include "button.h"

/* All generous, since the wearer's hands are slow. */
#define PAUSE CLOCK_MS(800U)
#define LONG_PRESS CLOCK_MS(1500U)
#define STUCK_PRESS CLOCK_MS(15000U)
/* After this many presses without a cue, the button is ignored until it has been left alone. */
#define MOST_IDLE_PRESSES 10U
#define LEFT_ALONE CLOCK_MS(30000U)

static uint32_t presses;
static uint64_t start;
static uint64_t held;
static uint64_t due = CLOCK_NEVER;
static uint32_t idle_presses;
static uint64_t pressed_at;

static gesture_kind_t on_press(bool cueing) {
    if ((button_changed_at() - pressed_at) >= LEFT_ALONE) {
        idle_presses = 0U;
    }
    pressed_at = button_changed_at();
    due = CLOCK_NEVER;
    if (!cueing && (idle_presses <= MOST_IDLE_PRESSES)) {
        idle_presses++;
    }
    if (idle_presses > MOST_IDLE_PRESSES) {
        presses = 0U;
        return GESTURE_CHATTER;
    }
    if (++presses > 1U) {
        return GESTURE_NONE;
    }
    start = pressed_at;
    return GESTURE_BEGUN;
}

static void on_release(void) {
    const uint64_t length = button_changed_at() - pressed_at;
    if (length >= STUCK_PRESS) {
        presses = 0U;
    } else if (presses > 0U) {
        held = (presses == 1U) ? length : held;
        due = button_changed_at() + PAUSE;
    }
}

static gesture_kind_t on_pause(void) {
    const uint32_t count = presses;
    presses = 0U;
    due = CLOCK_NEVER;
    if (held >= LONG_PRESS) {
        return GESTURE_LONG_PRESS; /* even if a trembling finger touched it again */
    }
    if (count == 1U) {
        return GESTURE_PRESS;
    }
    return (count == 2U) ? GESTURE_TWO_PRESSES : GESTURE_NONE;
}

gesture_t gestures_update(uint64_t now, bool cueing) {
    const button_change_t change = button_update(now);
    gesture_kind_t kind = GESTURE_NONE;
    if (change == BUTTON_PRESSED) {
        kind = on_press(cueing);
    } else if (change == BUTTON_RELEASED) {
        on_release();
    } else if (now >= due) {
        kind = on_pause();
    }
    const gesture_t gesture = {kind, start, held};
    return gesture;
}

uint64_t gestures_due(void) {
    return due;
}
