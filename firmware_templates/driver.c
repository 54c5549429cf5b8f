/* Smooths the classifier's score, and takes it to a decision and a cue. FOG_SMOOTHING is the last
 * score's weight in sixteenths. A weighted mean of two int16 scores is an int16. */
static void fog_decide(fog_state_t *state, fog_decision_t *decision) {
    const int32_t last = state->started ? state->score : decision->score;
    decision->score = ((last * FOG_SMOOTHING) + (decision->score * (16 - FOG_SMOOTHING)) + 8) >> 4;
    state->score = (int16_t)decision->score;
    state->started = true;
    decision->freeze = decision->score > FOG_THRESHOLD;
    decision->cue = fog_cue_step(&state->cue, decision->freeze, FOG_CUE_CONFIRM, FOG_CUE_HOLD,
                                 FOG_CUE_LONGEST, FOG_CUE_REST);
}

void fog_init(fog_state_t *state) {
    /* Volatile, or the compiler would call memset, which a bare target may lack. */
    volatile uint8_t *const bytes = (volatile uint8_t *)state;
    for (size_t index = 0U; index < sizeof(*state); index++) {
        bytes[index] = 0U;
    }
    state->warmup_left = FOG_WARMUP;
    FOG_KERNEL_INIT(&state->kernel);
}

/* Runs the kernel up to the end of the hop, and decides there. */
static uint16_t fog_take(fog_state_t *state, const int16_t *samples, uint16_t count,
                         fog_decision_t *decision) {
    const uint16_t room = (uint16_t)(FOG_HOP - state->filled);
    const uint16_t taken = (count < room) ? count : room;
    const uint16_t filled = (uint16_t)(state->filled + taken);
    decision->ready = false;
    if (taken > 0U) {
        FOG_KERNEL_ADD(&state->kernel, samples, taken);
    }
    if (filled < FOG_HOP) {
        state->filled = filled;
    } else {
        state->filled = 0U;
        FOG_KERNEL_READ(&state->kernel, decision->features);
        if (state->warmup_left > 0U) {
            state->warmup_left--;
        } else {
            fog_classify(decision->features, decision);
            fog_decide(state, decision);
            decision->ready = true;
        }
    }
    return taken;
}

/* The comparison changes nothing. It shows the bound to an analyser. */
static inline uint8_t fog_batched(const fog_state_t *state) {
    return (state->batched < FOG_BATCH) ? state->batched : (uint8_t)0U;
}

/* Only fog_push can complete a hop with this, since it lets no batch wait past a hop's end. */
static void fog_take_batch(fog_state_t *state, uint16_t count, fog_decision_t *decision) {
    state->batched = 0U;
    (void)fog_take(state, state->batch, count, decision);
}

uint16_t fog_feed(fog_state_t *state, const int16_t *samples, uint16_t count,
                  fog_decision_t *decision) {
    if (state->batched > 0U) {
        fog_take_batch(state, fog_batched(state), decision);
    }
    return fog_take(state, samples, count, decision);
}

/* A kernel loads and stores its whole state in each call, which costs as much as a sample does. */
bool fog_push(fog_state_t *state, const int16_t *sample, fog_decision_t *decision) {
    const uint16_t count = (uint16_t)(fog_batched(state) + 1U);
    int16_t *const slot = &state->batch[(size_t)fog_batched(state) * FOG_CHANNELS];
    for (size_t channel = 0U; channel < FOG_CHANNELS; channel++) {
        slot[channel] = sample[channel];
    }
    if ((count < FOG_BATCH) && ((uint16_t)(state->filled + count) < FOG_HOP)) {
        state->batched = (uint8_t)count;
        decision->ready = false;
    } else {
        fog_take_batch(state, count, decision);
    }
    return decision->ready;
}
