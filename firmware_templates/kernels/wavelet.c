/* The wavelet index: the mean size of the Haar details at 3-8 Hz over that at 0.5-3 Hz, of the
 * vertical acceleration. A hop is 32 points, which is one whole block of a five-level transform,
 * so a window's coefficients are those of its eight hops and no sample has to be stored.
 *
 * Scaling: the filters run in 2^-20 g. Points are in 2^-19 g and saturate at 8 g, or 2^22, so a sum
 * of 32 is within 2^27. A hop's details add up to less than 2^28, and a window's to less than 2^31.
 * The window is summed afresh at every hop and cannot drift. Floors rule out log(0). */
#define FOG_POINT_LIMIT INT32_C(0x400000)
#define FOG_HAAR_SUM_LIMIT INT32_C(0x8000000)

/* A fifth-order Butterworth band-pass, as five resonators. A resonator's output is the mean of its
 * band state before and after a step. The gain is below 2, so an output is within 2^28. */
static int32_t fog_wavelet_filter(fog_svf_t *sections, uint8_t band, int32_t input) {
    int32_t x = input;
    for (uint8_t index = 0U; index < FOG_SECTIONS; index++) {
        const uint8_t row = (uint8_t)((band * FOG_SECTIONS) + index);
        const int32_t before = sections[index].band;
        int32_t unused;
        (void)fog_svf_step(&sections[index], x, fog_section_g_q15[row], fog_section_h_q15[row],
                           fog_section_k_q15[row], &unused);
        x = fog_mul_q15(before + sections[index].band, fog_band_gain_q15[band]);
    }
    return x;
}

/* Takes the point at `place`, and returns the summed size of the details that it completes. */
static uint32_t fog_haar_step(int32_t *unpaired, uint8_t place, int32_t point) {
    int32_t sum = fog_clamp(point, -FOG_POINT_LIMIT, FOG_POINT_LIMIT - 1);
    uint32_t sizes = 0U;
    uint8_t level = 0U;
    while ((level < FOG_HAAR_LEVELS) && (((place >> level) & 1U) != 0U)) {
        const int32_t detail = sum - unpaired[level];
        sizes += (uint32_t)fog_mul_q15(fog_abs(detail), fog_haar_scale_q15[level]);
        sum = fog_clamp(sum + unpaired[level], -FOG_HAAR_SUM_LIMIT, FOG_HAAR_SUM_LIMIT - 1);
        level++;
    }
    if (level < FOG_HAAR_LEVELS) {
        unpaired[level] = sum;
    }
    return sizes;
}

static void fog_wavelet_add(fog_wavelet_t *w, const int16_t *samples, uint16_t count) {
    if (w->vertical.hops == 0U) {
        fog_vertical_start(&w->vertical, samples);
        w->first = fog_vertical_of(&w->vertical, samples);
    }
    for (size_t index = 0U; index < count; index++) {
        const int16_t *const acc = &samples[index * FOG_CHANNELS];
        const int32_t x = fog_vertical_of(&w->vertical, acc) - w->first;
        int32_t earlier[2];
        fog_vertical_add(&w->vertical, acc);
        for (uint8_t band = 0U; band < 2U; band++) {
            fog_wavelet_band_t *const b = &w->bands[band];
            earlier[band] = b->newest;
            b->newest = fog_svf_limited(fog_wavelet_filter(b->sections, band, x));
        }
        fog_grid_advance(&w->grid);
        while (fog_grid_due(&w->grid)) {
            for (uint8_t band = 0U; band < 2U; band++) {
                fog_wavelet_band_t *const b = &w->bands[band];
                const int32_t point = fog_grid_value(&w->grid, earlier[band], b->newest) >> 1;
                b->details[w->block] += fog_haar_step(b->unpaired, fog_grid_place(&w->grid), point);
            }
        }
    }
}

static void fog_wavelet_read(fog_wavelet_t *w, fog_feature_t *features) {
    uint32_t locomotor = FOG_LOCOMOTOR_FLOOR;
    uint32_t freeze = FOG_FREEZE_FLOOR;
    for (uint8_t block = 0U; block < FOG_WINDOW_HOPS; block++) {
        locomotor += w->bands[0].details[block];
        freeze += w->bands[1].details[block];
    }
    const int32_t ratio = fog_log2_q15(freeze) - fog_log2_q15(locomotor);
    const int32_t size = fog_log2_q15(freeze) - FOG_ONE_G_LOG2_Q15;
    features[FOG_F_WAVELET_INDEX_LOG2] = fog_log2_feature_q10(ratio);
    features[FOG_F_FREEZE_DETAIL_LOG2] = fog_log2_feature_q10(size);

    w->block = (uint8_t)((w->block + 1U) % FOG_WINDOW_HOPS);
    w->bands[0].details[w->block] = 0U;
    w->bands[1].details[w->block] = 0U;
    fog_vertical_end_hop(&w->vertical);
}
