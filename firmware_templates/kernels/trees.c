/* Five bands of acceleration. Each is a squared length, or a squared projection on gravity, so no
 * rotation or mirroring of the sensor changes it.
 *
 *   step     about 1 to 5 Hz    the third low-pass minus the fourth
 *   tremble  about 3 to 9 Hz    the change of that from one step of the filters to the next
 *   stride   about 1 to 2 Hz    the change of the mean from one hop to the next
 *   lift                        the part of that along gravity
 *   tilt                        the last 2 s of gravity against the last 16 s
 *
 * Scaling: the filters' unit is about 2^-18 g, and any int16 input is within 2^23 of it. A
 * low-pass is a weighted mean with weights of at most 6 bits, so it stays within its input and
 * its products within 2^29. Bands saturate at 2^14, which is 2 g, before they are squared. A hop
 * has at most 20 steps on 3 axes, each adding at most 2^24, so every sum stays below 2^30. Sums
 * restart at each hop. A band's unit is 2^-13 g, 5 bits above the filters'; tilt's is half that.
 * Where half of the divisor is added before a shift, it rounds to the nearest. */

/* Averages are over 2^n hops. Rounding down makes one settle (2^n - 1) / 2 too low: by 3.5 for
 * gravity, and by 31.5 for posture. Posture gets the difference, so that the two agree at rest. */
#define FOG_GRAVITY_HOPS_LOG2 3U
#define FOG_POSTURE_HOPS_LOG2 6U
#define FOG_GRAVITY_LOSS 4
#define FOG_POSTURE_EXTRA_LOSS 28

/* Within 2^23. */
static inline int32_t fog_in_filter_range(int32_t x) {
    return FOG_SATURATE(x, 24);
}

/* Saturates at 2^14, so that three squares fit 30 bits. */
static inline int32_t fog_squarable(int32_t x) {
    return FOG_SATURATE(x, 15);
}

/* A hop's sum stays an energy. Where samples are merged, the proof cannot count the steps. */
static inline int32_t fog_with_step(int32_t sum, int32_t energy) {
    int32_t total = sum + energy;
    if (FOG_MERGE > 1) {
        total = fog_as_energy(total);
    }
    return total;
}

static inline int32_t fog_fast_pass(int32_t last, int32_t x) {
    return ((last * FOG_FAST_KEEP) + (x * FOG_FAST_TAKE)) >> FOG_FAST_SHIFT;
}

/* An axis at a time, so that the loop needs few registers: a Cortex-M0+ has eight at hand. */
static inline void fog_trees_filter(fog_trees_t *t, fog_trees_axis_t *axis, const int16_t *samples,
                                    uint16_t count) {
    int32_t first = axis->low[0];
    int32_t second = axis->low[1];
    int32_t third = axis->low[2];
    int32_t fourth = axis->low[3];
    int32_t last_step = fog_squarable((third - fourth) >> 5);
    int32_t merged = axis->merged;
    uint32_t phase = t->phase;
    int32_t sum = axis->sum;
    int32_t tremble_sum = t->tremble_sum;
    int32_t step_sum = t->step_sum;
    for (size_t index = 0U; index < count; index++) {
        int32_t x = samples[index * FOG_CHANNELS];
        if (FOG_MERGE > 1) {
            x = fog_clamp(merged + x, -32768 * (int32_t)FOG_MERGE, 32767 * (int32_t)FOG_MERGE);
            phase = ((phase + 1U) < (uint32_t)FOG_MERGE) ? (phase + 1U) : 0U;
            merged = (phase == 0U) ? 0 : x;
        }
        if ((FOG_MERGE == 1) || (phase == 0U)) {
            first = fog_fast_pass(first, x * FOG_GAIN);
            second = fog_fast_pass(second, first);
            third = fog_fast_pass(third, second);
            fourth = ((fourth * FOG_SLOW_KEEP) + (third * FOG_SLOW_TAKE)) >> FOG_SLOW_SHIFT;
            const int32_t step = fog_squarable((third - fourth) >> 5);
            const int32_t tremble = step - last_step;
            last_step = step;
            sum += fourth;
            step_sum = fog_with_step(step_sum, (step * step) >> 4); /* From 2^28 to 2^24. */
            tremble_sum = fog_with_step(tremble_sum, (tremble * tremble) >> 6); /* From 2^30. */
        }
    }
    axis->low[0] = first;
    axis->low[1] = second;
    axis->low[2] = third;
    axis->low[3] = fourth;
    axis->merged = merged;
    axis->sum = FOG_SATURATE(sum, 29); /* 20 steps within 2^23 never reach that. */
    t->tremble_sum = fog_as_energy(tremble_sum);
    t->step_sum = fog_as_energy(step_sum);
}

static FOG_OUTLINE void fog_trees_add(fog_trees_t *t, const int16_t *samples, uint16_t count) {
    if (!t->started) {
        /* As if the first sample had always been there, or gravity would ring the filters. */
        for (size_t index = 0U; index < 3U; index++) {
            for (size_t stage = 0U; stage < 4U; stage++) {
                t->axes[index].low[stage] = (int32_t)samples[index] * FOG_MERGE * FOG_GAIN;
            }
        }
        t->started = true;
    }
    FOG_UNROLLED
    for (size_t index = 0U; index < 3U; index++) {
        fog_trees_filter(t, &t->axes[index], &samples[index], count);
    }
    if (FOG_MERGE > 1) {
        t->phase = (uint8_t)(((uint32_t)t->phase + count) % (uint32_t)FOG_MERGE);
    }
}

static FOG_OUTLINE void fog_trees_end_hop(fog_trees_t *t) {
    const uint32_t hops = t->hops;
    if (hops < (1U << FOG_POSTURE_HOPS_LOG2)) {
        t->hops = (uint8_t)(hops + 1U);
        if ((hops != 0U) && ((hops & (hops + 1U)) == 0U) && (t->age < FOG_POSTURE_HOPS_LOG2)) {
            t->age++;
        }
    }
    const uint32_t age = t->age;
    int32_t stride = FOG_STRIDE_FLOOR;
    int32_t tilt = FOG_TILT_FLOOR;
    int32_t rise = 4096; /* Half of the 2^13 that it is divided by. */
    FOG_UNROLLED
    for (size_t index = 0U; index < 3U; index++) {
        fog_trees_axis_t *const axis = &t->axes[index];
        const int32_t mean =
            fog_in_filter_range(fog_scale(axis->sum, FOG_MEAN_Q15, FOG_MEAN_SHIFT));
        const int32_t change = (hops == 0U) ? 0 : fog_squarable(((mean - axis->mean) + 16) >> 5);
        axis->sum = 0;
        axis->mean = mean;
        axis->gravity =
            fog_in_filter_range(fog_average(axis->gravity, mean, age, FOG_GRAVITY_HOPS_LOG2));
        axis->posture = fog_in_filter_range(
            fog_average(axis->posture, mean + FOG_POSTURE_EXTRA_LOSS, age, FOG_POSTURE_HOPS_LOG2));
        const int32_t up = fog_squarable((axis->gravity + FOG_GRAVITY_LOSS + 16) >> 5);
        const int32_t lean = fog_squarable(((axis->gravity - axis->posture) + 8) >> 4);
        t->up_q13[index] = (int16_t)up;
        t->change_q13[index] = (int16_t)change;
        stride += change * change;
        rise += change * up;
        tilt += lean * lean;
    }
    rise = fog_squarable(rise >> 13);
    fog_level_follow(&t->tremble, t->tremble_sum + FOG_TREMBLE_FLOOR, FOG_TREMBLE_FLOOR_LOG2_Q15,
                     age);
    fog_level_follow(&t->step, t->step_sum + FOG_STEP_FLOOR, FOG_STEP_FLOOR_LOG2_Q15, age);
    fog_level_follow(&t->stride, stride, FOG_STRIDE_FLOOR_LOG2_Q15, age);
    fog_level_step(&t->lift, (rise * rise) + FOG_STRIDE_FLOOR, FOG_STRIDE_FLOOR_LOG2_Q15, age);
    fog_level_average(&t->tilt, tilt, FOG_TILT_FLOOR_LOG2_Q15, age);
    t->tremble_sum = 0;
    t->step_sum = 0;
}

static inline void fog_trees_read(fog_trees_t *t, fog_feature_t *f) {
    fog_trees_end_hop(t);
    f[FOG_F_TREMBLE] = fog_level_feature(t->tremble.now);
    f[FOG_F_STRIDE] = fog_level_feature(t->stride.now);
    f[FOG_F_STRIDE_SLOW] = fog_level_feature(t->stride.slow);
    f[FOG_F_TILT] = fog_level_feature(t->tilt.now);
    f[FOG_F_TREMBLE_TO_PEAK] = fog_ratio_feature(t->tremble.now, t->tremble.peak);
    f[FOG_F_STEP_TO_PEAK] = fog_ratio_feature(t->step.now, t->step.peak);
    f[FOG_F_STRIDE_TO_PEAK] = fog_ratio_feature(t->stride.now, t->stride.peak);
    f[FOG_F_LIFT_TO_PEAK] = fog_ratio_feature(t->lift.now, t->lift.peak);
    f[FOG_F_STEP_TO_SLOW] = fog_ratio_feature(t->step.now, t->step.slow);
    f[FOG_F_TREMBLE_TO_STEP] = fog_ratio_feature(t->tremble.now, t->step.now);
    f[FOG_F_TREMBLE_TO_STEP_SLOW] = fog_ratio_feature(t->tremble.slow, t->step.slow);
    f[FOG_F_TREMBLE_TO_STRIDE] = fog_ratio_feature(t->tremble.now, t->stride.now);
    f[FOG_F_TREMBLE_TO_STRIDE_SLOW] = fog_ratio_feature(t->tremble.slow, t->stride.slow);
    f[FOG_F_STEP_TO_STRIDE] = fog_ratio_feature(t->step.now, t->stride.now);
    f[FOG_F_STEP_TO_STRIDE_SLOW] = fog_ratio_feature(t->step.slow, t->stride.slow);
    f[FOG_F_STRIDE_TO_LIFT] = fog_ratio_feature(t->stride.now, t->lift.now);
    f[FOG_F_STRIDE_TO_LIFT_SLOW] = fog_ratio_feature(t->stride.slow, t->lift.slow);
    f[FOG_F_TREMBLE_TO_LIFT_SLOW] = fog_ratio_feature(t->tremble.slow, t->lift.slow);
    f[FOG_F_TREMBLE_TO_STEP_TYPICAL] = fog_ratio_feature(t->tremble.typical, t->step.typical);
    f[FOG_F_TREMBLE_TO_STRIDE_TYPICAL] = fog_ratio_feature(t->tremble.typical, t->stride.typical);
    f[FOG_F_STEP_TO_STRIDE_TYPICAL] = fog_ratio_feature(t->step.typical, t->stride.typical);
    f[FOG_F_TREMBLE_TYPICAL_TO_PEAK] = fog_ratio_feature(t->tremble.typical, t->tremble.peak);
    f[FOG_F_STEP_TYPICAL_TO_PEAK] = fog_ratio_feature(t->step.typical, t->step.peak);
}
