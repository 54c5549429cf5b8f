/* Energy as the variance in a window of two hops, summed over a sensor's three axes.
 *
 * Scaling: an energy is n^2 times the variance of n samples, with nothing rounded. n is at most
 * 44, so a sum of nine energies is below 2^46. A hop's sum of counts fits 21 bits. */
static inline void fog_window_add(fog_window_t *w, const int16_t *axes) {
    uint32_t squares = 0U;
    FOG_UNROLLED
    for (size_t i = 0U; i < 3U; i++) {
        const int32_t square = (int32_t)axes[i] * axes[i];
        squares += (uint32_t)square;
        w->sum[i] = FOG_SATURATE(w->sum[i] + axes[i], 21);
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

static inline void fog_energies_add(fog_energies_t *e, const int16_t *sample) {
    fog_window_add(&e->foot_acc, &sample[0]);
    fog_window_add(&e->foot_gyro, &sample[3]);
    fog_window_add(&e->thigh_gyro, &sample[6]);
}

/* Returns whether the foot stirs. */
static bool fog_read_foot(fog_energies_t *e, fog_feature_t *features) {
    const uint64_t acc = fog_window_close(&e->foot_acc);
    const uint64_t gyro = fog_window_close(&e->foot_gyro);
    /* The first window is half empty, and gravity would pass for a movement. */
    const bool stirs = e->started && ((acc > fog_moving_above[0]) || (gyro > fog_moving_above[1]));
    e->started = true;
    features[FOG_F_FOOT_ACC_LOG2] = fog_energy_log2(acc, 1U, FOG_ACC_NOISE, FOG_ACC_UNIT_Q15);
    features[FOG_F_FOOT_GYRO_LOG2] = fog_energy_log2(gyro, 1U, FOG_GYRO_NOISE, FOG_GYRO_UNIT_Q15);
    return stirs;
}

/* Averages over a second, but never back into the last step, or each stop would be a tremble. */
static int16_t fog_read_thigh(fog_energies_t *e, int32_t resting_hops) {
    fog_thigh_store(&e->thigh, fog_window_close(&e->thigh_gyro));
    return fog_thigh_log2(&e->thigh, fog_clamp(resting_hops, 1, FOG_THIGH_WINDOWS));
}
