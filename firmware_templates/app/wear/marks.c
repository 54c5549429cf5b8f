#include "marks.h"

#include "clips.h"
#include "diary.h"
#include "gestures.h"
#include "outputs.h"
#include "serial.h"

static withheld_t withheld;
static bool cueing;
static uint64_t cue_began;
static uint64_t markable_until; /* for the last cue, until it has been marked */
static bool answers_a_cue;
static uint64_t muted_until;

static void set_cue(bool on, withheld_t reason) {
    outputs_set_cue(on);
    if (on && !cueing) {
        cue_began = clock_now();
    } else if (cueing && !on) {
        markable_until = clock_now() + MARKS_LATE_PRESS;
    }
    cueing = on;
    if (reason != withheld) {
        withheld = reason;
        serial_code('W', reason);
    }
}

static void withhold(withheld_t reason) {
    set_cue(false, reason);
    diary_end_episode();
}

bool marks_muted(void) {
    return clock_now() < muted_until;
}

/* A cue that was withheld stays so to its end, or the end of a mute could start one. */
bool marks_decide(bool cue, bool stuck_axis) {
    withheld_t reason = cue ? withheld : WITHHELD_NOT;
    if (stuck_axis) {
        reason = WITHHELD_STUCK_AXIS;
    } else if (marks_muted()) {
        reason = WITHHELD_MUTED;
    }
    set_cue(cue && (reason == WITHHELD_NOT), reason);
    return cueing;
}

void marks_note_fault(void) {
    set_cue(false, withheld);
}

static void mark(mark_t kind, record_kind_t clip, const gesture_t *gesture) {
    const bool kept = clips_keep(clip, gesture->start);
    diary_note_mark(kind, !kept, gesture->start, gesture->held);
}

/* A mute is never prolonged, so no contact can make it last. */
static void set_mute(bool mute, uint64_t time) {
    muted_until = mute ? (time + MARKS_MUTE_TIME) : 0U;
    if (mute) {
        withhold(WITHHELD_MUTED);
    }
    diary_note_mark(mute ? MARK_MUTE : MARK_UNMUTE, false, time, 0U);
}

/* A cue that began while the contact was settling is not the one that the wearer means. */
static void on_first_press(uint64_t time) {
    const bool felt = cue_began <= time;
    if (cueing && felt) {
        withhold(WITHHELD_PRESSED);
    }
    answers_a_cue = felt && (time < markable_until);
    markable_until = 0U;
}

void marks_update(void) {
    const uint64_t now = clock_now();
    const gesture_t gesture = gestures_update(now, cueing);
    const bool muted = now < muted_until;
    switch (gesture.kind) {
    case GESTURE_BEGUN:
        on_first_press(gesture.start);
        break;
    case GESTURE_PRESS:
        if (answers_a_cue) {
            mark(MARK_FALSE_CUE, RECORD_FALSE_CUE, &gesture);
        }
        break;
    case GESTURE_LONG_PRESS:
        mark(MARK_MISSED_FREEZE, RECORD_MISSED_FREEZE, &gesture);
        break;
    case GESTURE_TWO_PRESSES:
        set_mute(!muted, gesture.start);
        break;
    case GESTURE_CHATTER:
        if (muted) {
            set_mute(false, now);
        }
        break;
    default:
        break;
    }
}
