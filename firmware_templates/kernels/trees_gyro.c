/* Two more bands, from each hop's mean angular rate: turn is its part along gravity, and swing the
 * part across. Squaring removes the sign that differs between the legs.
 *
 * Scaling: a hop has fewer than 2^8 samples, so its sum is within 2^23. Rates are in 2^-5 deg/s and
 * saturate at 2^14, which is 512 deg/s. Gravity is within 2^14, so three products fit 30 bits. */
static inline void fog_trees_rates_add(fog_trees_gyro_t *t, const int16_t *samples,
                                       uint16_t count) {
    int32_t x = t->sum[0];
    int32_t y = t->sum[1];
    int32_t z = t->sum[2];
    /* Backwards, which saves a comparison for each sample. */
    for (size_t left = count; left > 0U; left--) {
        const int16_t *const sample = &samples[(left - 1U) * FOG_CHANNELS];
        x += sample[3];
        y += sample[4];
        z += sample[5];
    }
    t->sum[0] = fog_in_filter_range(x);
    t->sum[1] = fog_in_filter_range(y);
    t->sum[2] = fog_in_filter_range(z);
}

static void fog_trees_gyro_add(fog_trees_gyro_t *t, const int16_t *samples, uint16_t count) {
    fog_trees_rates_add(t, samples, count);
    fog_trees_add(&t->acc, samples, count);
}

static inline int32_t fog_take_rate(int32_t *sum) {
    const int32_t doubled = fog_scale(*sum, FOG_RATE_Q15, FOG_RATE_SHIFT);
    *sum = 0;
    return fog_squarable((doubled + 1) >> 1);
}

/* Takes out gravity's scale of 2^13, rounding to the nearest. */
static inline int32_t fog_projected_rate(int32_t rate_q13) {
    return fog_squarable((rate_q13 + 4096) >> 13);
}

static FOG_OUTLINE void fog_trees_gyro_read(fog_trees_gyro_t *t, fog_feature_t *f) {
    fog_trees_read(&t->acc, f);
    const int32_t x = fog_take_rate(&t->sum[0]);
    const int32_t y = fog_take_rate(&t->sum[1]);
    const int32_t z = fog_take_rate(&t->sum[2]);
    const int16_t *const up = t->acc.up_q13;
    const int32_t along = fog_projected_rate((x * up[0]) + (y * up[1]) + (z * up[2]));
    const int32_t across_x = fog_projected_rate((y * up[2]) - (z * up[1]));
    const int32_t across_y = fog_projected_rate((z * up[0]) - (x * up[2]));
    const int32_t across_z = fog_projected_rate((x * up[1]) - (y * up[0]));
    const int32_t turn = along * along;
    const int32_t swing = (across_x * across_x) + (across_y * across_y) + (across_z * across_z);
    t->along = (int16_t)along;
    t->across[0] = (int16_t)across_x;
    t->across[1] = (int16_t)across_y;
    t->across[2] = (int16_t)across_z;
    fog_level_follow(&t->swing, swing + FOG_RATE_FLOOR, FOG_RATE_FLOOR_LOG2_Q15, t->acc.age);
    fog_level_follow(&t->turn, turn + FOG_RATE_FLOOR, FOG_RATE_FLOOR_LOG2_Q15, t->acc.age);
    f[FOG_F_SWING] = fog_level_feature(t->swing.now);
    f[FOG_F_SWING_SLOW] = fog_level_feature(t->swing.slow);
    f[FOG_F_TURN] = fog_level_feature(t->turn.now);
    f[FOG_F_TURN_SLOW] = fog_level_feature(t->turn.slow);
    f[FOG_F_SWING_TO_PEAK] = fog_ratio_feature(t->swing.now, t->swing.peak);
    f[FOG_F_SWING_SLOW_TO_PEAK] = fog_ratio_feature(t->swing.slow, t->swing.peak);
    f[FOG_F_SWING_TO_SLOW] = fog_ratio_feature(t->swing.now, t->swing.slow);
    f[FOG_F_TURN_TO_SWING] = fog_ratio_feature(t->turn.now, t->swing.now);
    f[FOG_F_TREMBLE_TO_SWING] = fog_ratio_feature(t->acc.tremble.now, t->swing.now);
    f[FOG_F_SWING_TYPICAL] = fog_level_feature(t->swing.typical);
    f[FOG_F_TURN_TYPICAL] = fog_level_feature(t->turn.typical);
    f[FOG_F_TURN_TYPICAL_TO_PEAK] = fog_ratio_feature(t->turn.typical, t->turn.peak);
    f[FOG_F_TURN_TYPICAL_TO_NOW] = fog_ratio_feature(t->turn.typical, t->turn.now);
}
