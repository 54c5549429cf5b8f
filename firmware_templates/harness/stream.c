/* Drives a detector over a long signal, one piece at a call. The caller carries the state from
 * each call's output to the next call's input, so the pieces' borders change no decision. */
#include "fog.h"

#define STREAM_COLUMNS 5U
#define STREAM_STATE_BYTES ((uint32_t)sizeof(fog_state_t))

/* A byte of state in each cell, so that neither side depends on the state's layout. */
uint32_t stream_start(const void *unused, uint32_t count, int32_t *out, uint32_t cells) {
    fog_state_t state;
    (void)unused;
    (void)count;
    fog_init(&state);
    for (uint32_t index = 0U; (index < STREAM_STATE_BYTES) && (index < cells); index++) {
        out[index] = ((const uint8_t *)&state)[index];
    }
    return STREAM_STATE_BYTES;
}

/* In: the state, then samples. Out: the new state, then for each decision its last sample, score,
 * freeze, cue and gait state. Both sizes count cells. */
uint32_t stream_run(const int16_t *in, uint32_t count, int32_t *out, uint32_t cells) {
    const uint32_t samples = (count - STREAM_STATE_BYTES) / FOG_CHANNELS;
    fog_state_t state;
    fog_decision_t decision;
    uint32_t done = 0U;
    uint32_t used = STREAM_STATE_BYTES;
    for (uint32_t index = 0U; index < STREAM_STATE_BYTES; index++) {
        ((uint8_t *)&state)[index] = (uint8_t)in[index];
    }
    while ((done < samples) && ((used + STREAM_COLUMNS) <= cells)) {
        const uint32_t left = samples - done;
        done += fog_feed(&state, &in[STREAM_STATE_BYTES + ((size_t)done * FOG_CHANNELS)],
                         (uint16_t)((left < FOG_HOP) ? left : FOG_HOP), &decision);
        if (decision.ready) {
            out[used] = (int32_t)done - 1;
            out[used + 1U] = decision.score;
            out[used + 2U] = decision.freeze;
            out[used + 3U] = decision.cue;
            out[used + 4U] = decision.state;
            used += STREAM_COLUMNS;
        }
    }
    for (uint32_t index = 0U; index < STREAM_STATE_BYTES; index++) {
        out[index] = ((const uint8_t *)&state)[index];
    }
    return used;
}
