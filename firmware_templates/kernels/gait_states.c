/* What the rules of Djuric-Jovicic et al. need: the energies of the foot and the thigh, how long
 * the foot has been moving, and the last step's displacement and shape.
 *
 * Scaling: the shape is the pitch rate in 1/16 deg/s, and saturates. So does every count of hops.
 */
static void fog_gait_states_init(fog_gait_states_t *g) {
    fog_steps_init(&g->steps);
    g->calm_hops = FOG_LONG_AGO;
    g->step_age_hops = FOG_LONG_AGO;
}

static void fog_gait_states_add(fog_gait_states_t *g, const int16_t *samples, uint16_t count) {
    const uint16_t mask = (uint16_t)FOG_HISTORY - 1U;
    /*@ loop unroll 0; */
    for (size_t index = 0U; index < count; index++) {
        const int16_t *const sample = &samples[index * FOG_CHANNELS];
        int32_t pitch_q7;
        fog_energies_add(&g->energies, sample);
        const bool stepped = fog_steps_add(&g->steps, &g->energies, sample, &pitch_q7);
        const int32_t pitch = fog_mul_q16(2 * pitch_q7, FOG_SHAPE_Q15) >> FOG_SHAPE_SHIFT;
        g->newest = (uint16_t)((g->newest + 1U) & mask);
        g->pitch[g->newest] = (int16_t)fog_clamp(pitch, -INT16_MAX, INT16_MAX);
        if (stepped) {
            g->step_lag = fog_steps_lag(&g->steps);
            g->step_age_hops = 0U;
            const uint32_t landing = (uint32_t)g->newest - g->step_lag;
            for (size_t point = 0U; point < (size_t)FOG_SHAPE_POINTS; point++) {
                g->shape[point] = g->pitch[(landing - fog_shape_lags[point]) & mask];
            }
        }
    }
}

static void fog_gait_states_read(fog_gait_states_t *g, fog_feature_t *features) {
    const bool stirs = fog_read_foot(&g->energies, features);
    g->calm_hops = stirs ? (uint16_t)0U : fog_count_up(g->calm_hops);
    const int32_t resting_hops = (int32_t)g->calm_hops - FOG_PAUSE_HOPS;
    g->moving_hops = (resting_hops > 0) ? (uint16_t)0U : fog_count_up(g->moving_hops);

    features[FOG_F_THIGH_LOG2] = fog_read_thigh(&g->energies, resting_hops);
    features[FOG_F_MOVING] = (int16_t)g->moving_hops;
    features[FOG_F_STEP_AGE] = (int16_t)g->step_age_hops;
    features[FOG_F_STEP_LAG] = (int16_t)g->step_lag;
    features[FOG_F_STEP_LENGTH] = fog_steps_length(&g->steps);
    FOG_UNROLLED
    for (size_t point = 0U; point < (size_t)FOG_SHAPE_POINTS; point++) {
        features[(size_t)FOG_F_SHAPE_0 + point] = g->shape[point];
    }
    g->step_age_hops = fog_count_up(g->step_age_hops);
}
