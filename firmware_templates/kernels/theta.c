/* Theta power of bipolar EEG pairs: the mean of an epoch's Hann periodogram at 4-7 Hz. An epoch
 * is two hops, so its spectrum is put together from theirs and no sample has to be stored.
 *
 * Scaling: counts come in Q8, and a pair's difference saturates at 2^24. The filtered signal
 * saturates at 2^21, or 8192 counts, and a hop has under 1000 samples, so a sum is within 2^31.
 * Sums are cut to 2^27, a windowed bin is within 2^30, and 14 squares are below 2^64. */
#define FOG_PAIR_LIMIT INT32_C(0x1000000)
#define FOG_FILTERED_LIMIT INT32_C(0x200000)
#define FOG_THETA_FIRST_BIN 10U /* One below the band, for the Hann window. */

/* The band-pass and the mains notch. */
static int32_t fog_theta_filter(fog_theta_pair_t *pair, int32_t input) {
    int32_t low;
    int32_t x = fog_clamp(input, -FOG_PAIR_LIMIT, FOG_PAIR_LIMIT - 1);
    x = fog_svf_step(&pair->drift, x, FOG_DRIFT_G_Q15, FOG_DRIFT_H_Q15, FOG_DRIFT_K_Q15, &low);
    x = fog_svf_step(&pair->mains, x, FOG_MAINS_G_Q15, FOG_MAINS_H_Q15, FOG_MAINS_K_Q15, &low);
    x = fog_svf_limited(x + low);
    x = fog_svf_step(&pair->noise, x, FOG_NOISE_G_Q15, FOG_NOISE_H_Q15, FOG_NOISE_K_Q15, &low);
#if FOG_NOISE_MIRRORED
    /* The cut-off is above a quarter of the rate. Negating the state at every step mirrors the
     * response there, and so turns this high-pass into the low-pass. */
    pair->noise.band = fog_svf_limited(-pair->noise.band);
    pair->noise.low = fog_svf_limited(-pair->noise.low);
#else
    x = low;
#endif
    return fog_clamp(x, -FOG_FILTERED_LIMIT, FOG_FILTERED_LIMIT - 1);
}

static void fog_theta_add(fog_theta_t *t, const int32_t *sample_q8) {
    int32_t waves_q15[FOG_THETA_PARTS];
    /* The tables hold half a turn, in as many steps as a hop has samples. */
    uint16_t angle = (uint16_t)((FOG_THETA_FIRST_BIN * t->sample) % (2U * FOG_HOP));
    for (uint8_t part = 0U; part < FOG_THETA_PARTS; part = (uint8_t)(part + 2U)) {
        if (angle < FOG_HOP) {
            waves_q15[part] = fog_theta_cos_q15[angle];
            waves_q15[part + 1U] = fog_theta_sin_q15[angle];
        } else {
            waves_q15[part] = -(int32_t)fog_theta_cos_q15[angle - FOG_HOP];
            waves_q15[part + 1U] = -(int32_t)fog_theta_sin_q15[angle - FOG_HOP];
        }
        angle = (uint16_t)(angle + t->sample);
        if (angle >= (2U * FOG_HOP)) {
            angle = (uint16_t)(angle - (2U * FOG_HOP));
        }
    }
    for (uint8_t index = 0U; index < (uint8_t)FOG_PAIRS; index++) {
        fog_theta_pair_t *const pair = &t->pairs[index];
        const int32_t x = fog_theta_filter(pair, sample_q8[fog_pair_front[index]] -
                                                     sample_q8[fog_pair_back[index]]);
        /*@ loop unroll 0; */
        for (uint8_t part = 0U; part < FOG_THETA_PARTS; part++) {
            pair->sums[part] += (uint32_t)fog_mul_q15(x, waves_q15[part]);
        }
    }
    t->sample++;
    if (t->sample >= FOG_HOP) {
        t->sample = 0U;
    }
}

/* log2 of the power density in uV^2/Hz, in Q10. */
static int16_t fog_theta_read(fog_theta_pair_t *pair) {
    int32_t bins[FOG_THETA_PARTS];
    for (uint8_t part = 0U; part < FOG_THETA_PARTS; part++) {
        /* Each product was rounded down, by a half on average. Adding 2^31 makes the sum
         * positive and 8 rounds it. After the shift, 2^27 comes off. */
        const uint32_t raised = pair->sums[part] + UINT32_C(0x80000008) + (FOG_HOP / 2U);
        const uint32_t cut = raised >> 4;
        const int32_t later = (int32_t)cut - INT32_C(0x8000000);
        /* Over a hop, an odd bin's wave comes to the opposite phase. */
        bins[part] = pair->earlier[part] + (((part & 2U) != 0U) ? -later : later);
        pair->earlier[part] = later;
        pair->sums[part] = 0U;
    }
    uint64_t energy = (uint64_t)FOG_THETA_FLOOR * (uint64_t)FOG_THETA_FLOOR;
    for (uint8_t part = 2U; part < (FOG_THETA_PARTS - 2U); part++) {
        const int32_t windowed = (2 * bins[part]) - bins[part - 2U] - bins[part + 2U];
        const int64_t square = (int64_t)windowed * windowed;
        energy += (uint64_t)square;
    }
    /* The logarithm takes 48 bits. A larger energy drops 16, and gets 16 back. */
    const bool large = (energy >> 48) != 0U;
    const int32_t power = fog_log2_wide_q15(large ? (energy >> 16) : energy) +
                          (large ? (16 * INT32_C(32768)) : 0) - FOG_THETA_ONE_LOG2_Q15;
    return fog_log2_feature_q10(power);
}
