/* What the rules of Djuric-Jovicic et al. need: the energies of the foot and the thigh, how long
 * the foot has been moving, and the last step's displacement and shape.
 *
 * Scaling: an energy is n^2 times the variance of n samples, summed over three axes, with nothing
 * rounded. n is at most 44, so a sum of nine energies is below 2^46. A noise floor rules out
 * log(0). The shape is the pitch rate in 1/16 deg/s, and saturates. Every count of hops saturates.
 */
/* A hop's 22 counts or fewer add up to less than this. */
#define FOG_AXIS_SUM_LIMIT INT32_C(0x100000)

static void fog_gait_states_init(fog_gait_states_t *g) {
    fog_swing_init(&g->swing);
    fog_odometer_init(&g->odometer);
    g->calm_hops = FOG_LONG_AGO;
    g->step_age_hops = FOG_LONG_AGO;
}

static inline void fog_window_add(fog_window_t *w, const int16_t *axes) {
    uint32_t squares = 0U;
    FOG_UNROLLED
    for (size_t i = 0U; i < 3U; i++) {
        const int32_t square = (int32_t)axes[i] * axes[i];
        squares += (uint32_t)square;
        w->sum[i] = fog_clamp(w->sum[i] + axes[i], -FOG_AXIS_SUM_LIMIT, FOG_AXIS_SUM_LIMIT - 1);
    }
    w->squares += squares;
}

/* Returns the energy, and moves the window on by a hop. */
static uint64_t fog_window_close(fog_window_t *w) {
    uint64_t energy = (w->squares + w->last_squares) * 2U * FOG_HOP;
    FOG_UNROLLED
    for (size_t i = 0U; i < 3U; i++) {
        const uint32_t size = (uint32_t)fog_abs(w->sum[i] + w->last_sum[i]);
        energy -= (uint64_t)size * size;
    }
    w->last_squares = w->squares;
    w->squares = 0U;
    w->last_sum[0] = w->sum[0];
    w->last_sum[1] = w->sum[1];
    w->last_sum[2] = w->sum[2];
    w->sum[0] = 0;
    w->sum[1] = 0;
    w->sum[2] = 0;
    return energy;
}

/* log2 of the mean variance of some windows, in Q8. `unit_q15` is that of an energy of 1. */
static int16_t fog_variance_log2(uint64_t energy, uint32_t windows, uint32_t noise,
                                 int32_t unit_q15) {
    const uint64_t total = energy + ((uint64_t)noise * windows);
    const int32_t level_q15 = (fog_log2_wide_q15(total) - fog_log2_q15(windows)) + unit_q15;
    return (int16_t)fog_clamp((level_q15 + 64) >> 7, -INT16_MAX, INT16_MAX);
}

/* Averages over a second, but never back into the last step, or each stop would be a tremble. */
static int16_t fog_thigh_log2(fog_gait_states_t *g) {
    const uint8_t slots = (uint8_t)FOG_THIGH_WINDOWS;
    const int32_t windows = fog_clamp((int32_t)g->calm_hops - FOG_PAUSE_HOPS, 1, FOG_THIGH_WINDOWS);
    uint8_t slot = (g->thigh_slot < slots) ? g->thigh_slot : (uint8_t)0U;
    uint64_t energy = 0U;
    g->thigh_energy[slot] = fog_window_close(&g->thigh);
    g->thigh_slot = (uint8_t)(slot + 1U);
    for (int32_t age = 0; age < windows; age++) {
        energy += g->thigh_energy[slot];
        slot = (slot > 0U) ? slot : slots;
        slot--;
    }
    return fog_variance_log2(energy, (uint32_t)windows, FOG_THIGH_NOISE, FOG_THIGH_UNIT_Q15);
}

static void fog_gait_states_add(fog_gait_states_t *g, const int16_t *samples, uint16_t count) {
    const uint16_t mask = (uint16_t)FOG_HISTORY - 1U;
    /*@ loop unroll 0; */
    for (size_t index = 0U; index < count; index++) {
        const int16_t *const sample = &samples[index * FOG_CHANNELS];
        const uint8_t events = fog_swing_step(&g->swing, &sample[3]);
        const int32_t pitch = fog_scale(g->swing.pitch, FOG_SHAPE_Q15, FOG_SHAPE_SHIFT);
        g->newest = (uint16_t)((g->newest + 1U) & mask);
        g->pitch[g->newest] = (int16_t)fog_clamp(pitch, -INT16_MAX, INT16_MAX);
        fog_window_add(&g->foot_acc, &sample[0]);
        fog_window_add(&g->foot_gyro, &sample[3]);
        fog_window_add(&g->thigh, &sample[6]);
        if (fog_odometer_step(&g->odometer, sample, events)) {
            const uint32_t landing = (uint32_t)g->newest - g->swing.since_landing;
            for (uint8_t point = 0U; point < (uint8_t)FOG_SHAPE_POINTS; point++) {
                g->shape[point] = g->pitch[(landing - fog_shape_lags[point]) & mask];
            }
            g->step_lag = g->swing.since_landing;
            g->step_age_hops = 0U;
        }
    }
}

static void fog_gait_states_read(fog_gait_states_t *g, fog_feature_t *features) {
    const uint64_t acc = fog_window_close(&g->foot_acc);
    const uint64_t gyro = fog_window_close(&g->foot_gyro);
    /* The first window is half empty, and gravity would pass for a movement. */
    const bool stirs = g->started && ((acc > fog_moving_above[0]) || (gyro > fog_moving_above[1]));
    g->started = true;
    g->calm_hops = stirs ? (uint16_t)0U : fog_count_up(g->calm_hops);
    g->moving_hops =
        ((int32_t)g->calm_hops > FOG_PAUSE_HOPS) ? (uint16_t)0U : fog_count_up(g->moving_hops);

    features[FOG_F_FOOT_ACC_LOG2] = fog_variance_log2(acc, 1U, FOG_ACC_NOISE, FOG_ACC_UNIT_Q15);
    features[FOG_F_FOOT_GYRO_LOG2] = fog_variance_log2(gyro, 1U, FOG_GYRO_NOISE, FOG_GYRO_UNIT_Q15);
    features[FOG_F_THIGH_LOG2] = fog_thigh_log2(g);
    features[FOG_F_MOVING] = (int16_t)g->moving_hops;
    features[FOG_F_STEP_AGE] = (int16_t)g->step_age_hops;
    features[FOG_F_STEP_LAG] = (int16_t)g->step_lag;
    features[FOG_F_STEP_LENGTH] = fog_odometer_length(&g->odometer);
    FOG_UNROLLED
    for (size_t point = 0U; point < (size_t)FOG_SHAPE_POINTS; point++) {
        features[(size_t)FOG_F_SHAPE_0 + point] = g->shape[point];
    }
    g->step_age_hops = fog_count_up(g->step_age_hops);
}
