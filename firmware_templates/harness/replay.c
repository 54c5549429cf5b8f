/* Runs a build's own self-test: once on its detector, and then on copies of those decisions in
 * which one value is wrong. */
#include "fog_selftest.h"

#define HARNESS_MOST_FRAMES 2048U

static fog_decision_t harness_decisions[HARNESS_MOST_FRAMES];
static uint32_t harness_times[HARNESS_MOST_FRAMES];
static uint32_t harness_frames;
static uint32_t harness_frame;
static uint32_t harness_time;
/* The frame and the column to spoil. While there is none, the detector runs and is recorded. */
static const int32_t *harness_spoilt;

static void harness_copy(fog_decision_t *to, const fog_decision_t *from) {
    /* Volatile, or the compiler would call memcpy, which a bare target may lack. */
    for (size_t index = 0U; index < sizeof(*to); index++) {
        ((volatile uint8_t *)to)[index] = ((const uint8_t *)from)[index];
    }
}

static void harness_spoil(fog_decision_t *decision, int32_t column) {
    if (column == 0) {
        decision->ready = false;
    } else if (column == 1) {
        decision->score ^= 1;
    } else if (column == 2) {
        decision->freeze = !decision->freeze;
    } else if (column == 3) {
        decision->cue = !decision->cue;
    } else if (column == 4) {
        decision->state ^= 1U;
    } else {
        decision->features[column - 5] ^= 1;
    }
}

static bool harness_push(fog_state_t *state, const int16_t *sample, fog_decision_t *decision) {
    harness_time++;
    if (harness_spoilt == NULL) {
        if (fog_push(state, sample, decision) && (harness_frames < HARNESS_MOST_FRAMES)) {
            harness_copy(&harness_decisions[harness_frames], decision);
            harness_times[harness_frames++] = harness_time;
        }
    } else if ((harness_frame < harness_frames) && (harness_times[harness_frame] == harness_time)) {
        harness_copy(decision, &harness_decisions[harness_frame]);
        if (harness_frame++ == (uint32_t)harness_spoilt[0]) {
            harness_spoil(decision, harness_spoilt[1]);
        }
    } else {
        decision->ready = false;
    }
    return decision->ready;
}

#if __STDC_HOSTED__
#include <stdio.h>
static int harness_printf(const char *format, ...) {
    return format[0];
}
#undef printf
#define printf harness_printf
#endif
#define fog_push harness_push
#define main harness_main
#include "main.inc"
#include "selftest.inc"

static void harness_start(const int32_t *spoilt) {
    harness_spoilt = spoilt;
    harness_frame = 0U;
    harness_time = 0U;
}

/* In: rows of a frame and a column to spoil. Out, for the
 * detector and then for each of those: whether the self-test passed, its frame and stage, and
 * the status that main gives. */
uint32_t harness_selftest(const int32_t *spoilt, uint32_t count, int32_t *out, uint32_t rows) {
    static const int32_t nothing[2] = {-1, 0};
    harness_frames = 0U;
    for (uint32_t row = 0U; (row <= count) && (row < rows); row++) {
        const int32_t *const which = (row == 0U) ? NULL : &spoilt[2U * (row - 1U)];
        fog_state_t state;
        fog_selftest_failure_t failure = {0U, 0U};
        harness_start(which);
        out[4U * row] = fog_selftest(&state, &failure);
        out[(4U * row) + 1U] = failure.frame;
        out[(4U * row) + 2U] = failure.stage;
        harness_start((which == NULL) ? nothing : which);
        out[(4U * row) + 3U] = harness_main();
    }
    return rows;
}
