/* What the network is told of the acceleration in each hop. Beside the trees' bands, that is the
 * part of two of them along gravity, and how alike this hop's change is to those before it, which
 * tells a rhythm. No rotation or mirroring of the sensor changes any of it.
 *
 * The vertical bands are filtered from the change of acceleration, so gravity never enters them.
 *
 * Scaling: a sum of at most 19 samples times a 9-bit gain fits 31 bits. Changes are in 2^-11 g
 * and saturate at 2^14, as gravity in 2^-13 g does, so their three products fit 30 bits. The
 * filters' unit is 2^-16 g. Their input is within 2^22 and the leaky sum within 2^24, so a product
 * with a 6-bit weight fits 31 bits. A hop adds at most 20 squares of 2^24. */

/* Takes a sample's three axes. At the end of a step, gives their change since the last one. */
static inline bool fog_steps_take(fog_steps_t *steps, const int16_t *sample, int32_t gain,
                                  uint8_t shift, int32_t *change) {
    bool complete = true;
    if (FOG_MERGE > 1) {
        complete = ((uint32_t)steps->phase + 1U) >= (uint32_t)FOG_MERGE;
        steps->phase = complete ? 0U : (uint8_t)(steps->phase + 1U);
    }
    FOG_UNROLLED
    for (size_t axis = 0U; axis < 3U; axis++) {
        int32_t sum = sample[axis];
        if (FOG_MERGE > 1) {
            sum = fog_clamp(steps->merged[axis] + sum, -32768 * (int32_t)FOG_MERGE,
                            32767 * (int32_t)FOG_MERGE);
            steps->merged[axis] = complete ? 0 : sum;
        }
        const int32_t value = (sum * gain) >> shift;
        change[axis] = fog_squarable(value - steps->last[axis]);
        if (complete) {
            steps->last[axis] = value;
        }
    }
    return complete;
}

static FOG_OUTLINE void fog_motion_add(fog_motion_t *m, const int16_t *up_q13,
                                       const int16_t *samples, uint16_t count) {
    int32_t first = m->low[0];
    int32_t second = m->low[1];
    int32_t third = m->low[2];
    int32_t band = m->band;
    int32_t last_step = fog_squarable(band >> 3); /* In 2^-13 g, as the trees' bands are. */
    int32_t step_sum = m->step_sum;
    int32_t tremble_sum = m->tremble_sum;
    for (size_t index = 0U; index < count; index++) {
        int32_t d[3];
        if (fog_steps_take(&m->steps, &samples[index * FOG_CHANNELS], FOG_ACC_GAIN, FOG_ACC_SHIFT,
                           d)) {
            const int32_t along = (d[0] * up_q13[0]) + (d[1] * up_q13[1]) + (d[2] * up_q13[2]);
            first = fog_fast_pass(first, along >> 8);
            second = fog_fast_pass(second, first);
            third = fog_fast_pass(third, second);
            band = ((band + third) * FOG_SLOW_KEEP) >> FOG_SLOW_SHIFT;
            const int32_t step = fog_squarable(band >> 3);
            const int32_t tremble = fog_squarable(step - last_step);
            last_step = step;
            step_sum = fog_with_step(step_sum, (step * step) >> 4);
            tremble_sum = fog_with_step(tremble_sum, (tremble * tremble) >> 4);
        }
    }
    m->low[0] = first;
    m->low[1] = second;
    m->low[2] = third;
    m->band = FOG_SATURATE(band, 25);
    m->step_sum = fog_as_energy(step_sum);
    m->tremble_sum = fog_as_energy(tremble_sum);
}

/* The network's inputs count sixty-fourths of a doubling, each 2^9 of a level. */
static inline fog_feature_t fog_input(int32_t level) {
    return (fog_feature_t)FOG_SATURATE((level + 256) >> 9, 12);
}

static inline fog_feature_t fog_energy_input(int32_t energy, int32_t least, int32_t log2_q15) {
    return fog_input(fog_level_of(energy + least, log2_q15));
}

/* The level of the two vectors' sum, over that of their difference: high where they are alike. */
static inline fog_feature_t fog_likeness(const int16_t *now, const int16_t *before, int32_t least) {
    int32_t together = least;
    int32_t apart = least;
    FOG_UNROLLED
    for (size_t axis = 0U; axis < 3U; axis++) {
        const int32_t sum = fog_squarable((int32_t)now[axis] + before[axis]);
        const int32_t difference = fog_squarable((int32_t)now[axis] - before[axis]);
        together += sum * sum;
        apart += difference * difference;
    }
    return fog_input(fog_level_of(together, 0) - fog_level_of(apart, 0));
}

/* Writes the likeness to one hop ago and to two, and remembers this hop. */
static void fog_rhythm(fog_past_t *past, const int16_t *now, int32_t least, fog_feature_t *f) {
    for (size_t lag = 0U; lag < 2U; lag++) {
        f[lag] = fog_likeness(now, past->ago[lag], least);
    }
    for (size_t axis = 0U; axis < 3U; axis++) {
        past->ago[1][axis] = past->ago[0][axis];
        past->ago[0][axis] = now[axis];
    }
}

static FOG_OUTLINE void fog_motion_read(fog_motion_t *m, const fog_trees_t *t, fog_feature_t *f) {
    int32_t rise = 4096; /* Half of the 2^13 that it is divided by. */
    for (size_t axis = 0U; axis < 3U; axis++) {
        rise += (int32_t)t->change_q13[axis] * t->up_q13[axis];
    }
    rise = fog_squarable(rise >> 13);
    f[FOG_F_HOP_STEP] = fog_input(t->step.own);
    f[FOG_F_HOP_TREMBLE] = fog_input(t->tremble.own);
    f[FOG_F_HOP_STRIDE] = fog_input(t->stride.own);
    f[FOG_F_HOP_LIFT] = fog_energy_input(rise * rise, FOG_STRIDE_FLOOR, FOG_STRIDE_FLOOR_LOG2_Q15);
    f[FOG_F_HOP_TILT] = fog_input(t->tilt.now);
    f[FOG_F_HOP_PEAK] = fog_input(t->stride.peak);
    f[FOG_F_HOP_VERTICAL_STEP] =
        fog_energy_input(m->step_sum, FOG_UP_STEP_FLOOR, FOG_UP_STEP_FLOOR_LOG2_Q15);
    f[FOG_F_HOP_VERTICAL_TREMBLE] =
        fog_energy_input(m->tremble_sum, FOG_UP_TREMBLE_FLOOR, FOG_UP_TREMBLE_FLOOR_LOG2_Q15);
    fog_rhythm(&m->change, t->change_q13, FOG_CHANGE_RHYTHM_FLOOR, &f[FOG_F_HOP_CHANGE_LIKE_1]);
}

static inline void fog_motion_end_hop(fog_motion_t *m) {
    m->step_sum = 0;
    m->tremble_sum = 0;
}
