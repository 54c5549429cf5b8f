/* Butterworth sections in state-variable form, which keeps its precision at low cut-offs.
 *
 * Scaling: signals have any unit, and the state saturates at 2^26, so a signal within 2^24 stays
 * linear. Cut-offs are at most a quarter of the rate, so g and h are at most 1 and k is below 2.
 * An output is then within its input plus 2^28, and no sum overflows for an input within 2^29. */
static inline int32_t fog_svf_limited(int32_t x) {
    return fog_clamp(x, -67108864, 67108863); /* 2^26. */
}

/* Second order. Returns the high-pass output and writes the low-pass one. */
static inline int32_t fog_svf_step(fog_svf_t *svf, int32_t x, int32_t g_q15, int32_t h_q15,
                                   int32_t k_q15, int32_t *low) {
    const int32_t high = fog_mul_q15(x - svf->low, h_q15) - fog_mul_q15(svf->band, k_q15);
    const int32_t band_step = fog_mul_q15(high, g_q15);
    const int32_t band = svf->band + band_step;
    const int32_t low_step = fog_mul_q15(band, g_q15);
    *low = svf->low + low_step;
    svf->band = fog_svf_limited(band + band_step);
    svf->low = fog_svf_limited(*low + low_step);
    return high;
}

/* First order. Returns the low-pass output; the high-pass one is x minus that. */
static inline int32_t fog_pole_step(int32_t *state, int32_t x, int32_t gain_q15) {
    const int32_t step = fog_mul_q15(x - *state, gain_q15);
    const int32_t low = *state + step;
    *state = fog_svf_limited(low + step);
    return low;
}
