/* Energy as in equation 1 of Djuric-Jovicic et al.: the sum of a high-pass filtered signal's
 * squares over two hops. The foot has two signals, its forward acceleration and its pitch rate.
 * The thigh's energy is that of its three rates together.
 *
 * Scaling: signals are in Q11 counts and below 2^28, so a filtered one is below 2^29. The foot sums
 * at most 44 squares below 2^58, and the thigh 66 below 2^54. Energies then drop to Q4, where a sum
 * of ten of the thigh's is below 2^47. */

/* Squares of Q11 are Q22, and energies are Q4. */
#define FOG_SQUARES_SHIFT 18U
#define FOG_SIGNAL_LIMIT INT32_C(0x10000000)

/* One pole, whose time constant is 2^FOG_BASELINE_SHIFT samples. It starts at the first sample. */
static int32_t fog_high_pass(fog_baseline_t *b, int32_t x, bool started) {
    const int32_t level = started ? b->level : x;
    const int32_t filtered = x - level;
    const int32_t pull = filtered + (int32_t)b->remainder;
    const uint32_t fraction = (UINT32_C(1) << FOG_BASELINE_SHIFT) - 1U;
    b->level =
        fog_clamp(level + (pull >> FOG_BASELINE_SHIFT), -FOG_SIGNAL_LIMIT, FOG_SIGNAL_LIMIT - 1);
    b->remainder = (uint16_t)((uint32_t)pull & fraction);
    return filtered;
}

static uint64_t fog_wide_square(int32_t x) {
    const uint32_t size = (uint32_t)fog_abs(x);
    return (uint64_t)size * size;
}

/* Returns the filtered signal. */
static int32_t fog_foot_axis_add(fog_foot_axis_t *a, int32_t x_q7, uint8_t slot, bool started) {
    const int32_t filtered = fog_high_pass(&a->baseline, x_q7 * 16, started);
    a->energy += fog_wide_square(filtered) - fog_wide_square(a->recent[slot]);
    a->recent[slot] = filtered;
    return filtered;
}

static void fog_energies_add(fog_energies_t *e, const int16_t *sample) {
    const uint8_t slot = (e->slot < (uint8_t)FOG_WINDOW) ? e->slot : (uint8_t)0U;
    const int32_t forward = ((int32_t)sample[0] * FOG_FORWARD_X_Q7) +
                            ((int32_t)sample[1] * FOG_FORWARD_Y_Q7) +
                            ((int32_t)sample[2] * FOG_FORWARD_Z_Q7);
    e->pitch = ((int32_t)sample[3] * FOG_AXIS_X_Q7) + ((int32_t)sample[4] * FOG_AXIS_Y_Q7) +
               ((int32_t)sample[5] * FOG_AXIS_Z_Q7);
    e->forward = fog_foot_axis_add(&e->foot_acc, forward, slot, e->started);
    (void)fog_foot_axis_add(&e->foot_gyro, e->pitch, slot, e->started);
    for (size_t i = 0U; i < 3U; i++) {
        const int32_t rate = (int32_t)sample[6U + i] * 2048;
        e->thigh_squares += fog_wide_square(fog_high_pass(&e->thigh_baseline[i], rate, e->started));
    }
    e->stirs =
        (e->foot_acc.energy > fog_moving_above[0]) || (e->foot_gyro.energy > fog_moving_above[1]);
    e->slot = (uint8_t)(slot + 1U);
    e->started = true;
}

/* Returns whether the foot stirs. */
static bool fog_read_foot(const fog_energies_t *e, fog_feature_t *features) {
    const uint64_t acc = e->foot_acc.energy >> FOG_SQUARES_SHIFT;
    const uint64_t gyro = e->foot_gyro.energy >> FOG_SQUARES_SHIFT;
    features[FOG_F_FOOT_ACC_LOG2] = fog_energy_log2(acc, 1U, FOG_ACC_NOISE, FOG_ACC_UNIT_Q15);
    features[FOG_F_FOOT_GYRO_LOG2] = fog_energy_log2(gyro, 1U, FOG_GYRO_NOISE, FOG_GYRO_UNIT_Q15);
    return e->stirs;
}

/* Averages over a whole second, however short the rest has been. */
static int16_t fog_read_thigh(fog_energies_t *e, int32_t resting_hops) {
    (void)resting_hops;
    fog_thigh_store(&e->thigh, (e->thigh_squares + e->last_thigh_squares) >> FOG_SQUARES_SHIFT);
    e->last_thigh_squares = e->thigh_squares;
    e->thigh_squares = 0U;
    return fog_thigh_log2(&e->thigh, FOG_THIGH_WINDOWS);
}
