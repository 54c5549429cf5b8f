/* The freeze index: power at 3-8 Hz over power at 0.5-3 Hz, of the vertical acceleration.
 *
 * Scaling: the filters run in 2^-20 g. Each band is rounded to 2^-13 g and saturates at 4 g, so a
 * square fits 32 bits. A window has at most 2^13 samples, so its energy stays below 2^44. The
 * window is summed afresh at every hop and cannot drift. A noise floor rules out log(0). */
static inline uint32_t fog_band_energy(int32_t band) {
    const int32_t size = fog_clamp((band + 64) >> 7, INT16_MIN, INT16_MAX);
    return (uint32_t)(size * size);
}

static void fog_freeze_index_add(fog_freeze_index_t *f, const int16_t *samples, uint16_t count) {
    if (f->vertical.hops == 0U) {
        fog_vertical_start(&f->vertical, samples);
        f->drift.low = fog_vertical_of(&f->vertical, samples);
    }
    uint64_t locomotor_energy = 0U;
    uint64_t freeze_energy = 0U;
    for (size_t index = 0U; index < count; index++) {
        const int16_t *const acc = &samples[index * FOG_CHANNELS];
        int32_t locomotor;
        int32_t freeze;
        int32_t unused;
        fog_vertical_add(&f->vertical, acc);
        int32_t x = fog_vertical_of(&f->vertical, acc);
        x = fog_svf_step(&f->drift, x, FOG_DRIFT_G_Q15, FOG_DRIFT_H_Q15, FOG_DRIFT_K_Q15, &unused);
        /* Both third-order sides of the 3 Hz split share their first section. */
        x = fog_svf_step(&f->split, x, FOG_SPLIT_G_Q15, FOG_SPLIT_H_Q15, FOG_SPLIT_K_Q15,
                         &locomotor);
        locomotor = fog_pole_step(&f->below, locomotor, FOG_SPLIT_POLE_Q15);
        x -= fog_pole_step(&f->above, x, FOG_SPLIT_POLE_Q15);
        (void)fog_svf_step(&f->noise, x, FOG_NOISE_G_Q15, FOG_NOISE_H_Q15, FOG_NOISE_K_Q15,
                           &freeze);
        locomotor_energy += fog_band_energy(locomotor);
        freeze_energy += fog_band_energy(freeze);
    }
    f->locomotor[f->block] += locomotor_energy;
    f->freeze[f->block] += freeze_energy;
}

static void fog_freeze_index_read(fog_freeze_index_t *f, fog_feature_t *features) {
    uint64_t locomotor = FOG_FLOOR_ENERGY;
    uint64_t freeze = FOG_FLOOR_ENERGY;
    for (uint8_t block = 0U; block < (uint8_t)FOG_WINDOW_BLOCKS; block++) {
        locomotor += f->locomotor[block];
        freeze += f->freeze[block];
    }
    const int32_t ratio = fog_log2_wide_q15(freeze) - fog_log2_wide_q15(locomotor);
    const int32_t power = fog_log2_wide_q15(freeze + locomotor) - FOG_ONE_G_LOG2_Q15;
    features[FOG_F_FREEZE_INDEX_LOG2] = fog_log2_feature_q10(ratio);
    features[FOG_F_POWER_LOG2] = fog_log2_feature_q10(power);

    f->block++;
    if (f->block >= (uint8_t)FOG_WINDOW_BLOCKS) {
        f->block = 0U;
    }
    f->locomotor[f->block] = 0U;
    f->freeze[f->block] = 0U;
    fog_vertical_end_hop(&f->vertical);
}
