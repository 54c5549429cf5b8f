/* The one-sided spectrum of a window, without its mean: power[k - 1] is the squared amplitude at
 * bin k, which is about k Hz. A window of 52 samples is no power of two, so this is a direct
 * transform. Three symmetries of the sine bring it to an eighth of the plain cost: the window is
 * folded twice, and two bins share their sums.
 *
 * Scaling: a folded sample is within 2^27, and the tables hold 2 / FOG_WINDOW in Q32, so a sum is
 * within 2^59. An amplitude is rounded to the signal's unit. By Parseval's theorem, the powers of
 * all bins add up to 2^51 at most. */
#define FOG_FOLDED (((size_t)FOG_HALF / 2U) + 1U)
#define FOG_HALF_Q32 INT64_C(0x80000000)

/* What the cosine and the sine multiply, at one place in the first quarter of the window. */
typedef struct {
    int32_t real;
    int32_t imaginary;
} fog_folded_t;

typedef struct {
    int64_t real;
    int64_t imaginary;
} fog_phasor_t;

/* Samples n, FOG_HALF - n, FOG_HALF + n and FOG_WINDOW - n meet the same sine and cosine, but for
 * signs that depend on whether the bin is even. */
static inline void fog_fold(const int32_t *x, fog_folded_t *for_even, fog_folded_t *for_odd) {
    const size_t half = (size_t)FOG_HALF;
    for_even[0].real = x[0] + x[half];
    for_odd[0].real = x[0] - x[half];
    for_even[0].imaginary = 0;
    for_odd[0].imaginary = 0;
    FOG_UNROLLED
    for (size_t n = 1U; n < FOG_FOLDED; n++) {
        const int32_t outer_sum = x[n] + x[(2U * half) - n];
        const int32_t outer_difference = x[n] - x[(2U * half) - n];
        /* At a quarter of the window, the inner pair is the outer pair again. */
        const bool apart = (2U * n) != half;
        const int32_t inner_sum = apart ? (x[half - n] + x[half + n]) : 0;
        const int32_t inner_difference = apart ? (x[half - n] - x[half + n]) : 0;
        for_even[n].real = outer_sum + inner_sum;
        for_odd[n].real = outer_sum - inner_sum;
        for_even[n].imaginary = outer_difference - inner_difference;
        for_odd[n].imaginary = outer_difference + inner_difference;
    }
}

/* Adds every second folded sample, from `first` on, into bin k. */
static inline void fog_correlate(const fog_folded_t *folded, size_t k, size_t first,
                                 fog_phasor_t *sum) {
    const FOG_ROM uint8_t *const phases = &fog_phases[k * FOG_FOLDED];
    int64_t real = 0;
    int64_t imaginary = 0;
    FOG_UNROLLED
    for (size_t n = first; n < FOG_FOLDED; n += 2U) {
        real += (int64_t)folded[n].real * fog_cosine_q32[phases[n]];
        imaginary += (int64_t)folded[n].imaginary * fog_sine_q32[phases[n]];
    }
    sum->real = real;
    sum->imaginary = imaginary;
}

static inline uint64_t fog_bin_power(int64_t real, int64_t imaginary) {
    const int32_t a = (int32_t)((real + FOG_HALF_Q32) >> 32);
    const int32_t b = (int32_t)((imaginary + FOG_HALF_Q32) >> 32);
    const int64_t power = ((int64_t)a * a) + ((int64_t)b * b);
    return (uint64_t)power;
}

static FOG_OUTLINE void fog_spectrum(const int32_t *x, uint64_t *power) {
    fog_folded_t folded[2][FOG_FOLDED];
    fog_fold(x, folded[0], folded[1]);
    /* Bins k and FOG_HALF - k differ only in the sign of the odd samples. */
    for (size_t k = 0U; k < FOG_FOLDED; k++) {
        const size_t twin = (size_t)FOG_HALF - k;
        fog_phasor_t even;
        fog_phasor_t odd;
        fog_correlate(folded[k & 1U], k, 0U, &even);
        fog_correlate(folded[k & 1U], k, 1U, &odd);
        const int64_t real = even.real + odd.real;
        const int64_t imaginary = even.imaginary + odd.imaginary;
#if (FOG_HALF % 2) != 0
        /* One of the two bins is even and one is odd, so they cannot share. */
        fog_correlate(folded[twin & 1U], k, 0U, &even);
        fog_correlate(folded[twin & 1U], k, 1U, &odd);
#endif
        if (k > 0U) {
            power[k - 1U] = fog_bin_power(real, imaginary);
            power[twin - 1U] = fog_bin_power(even.real - odd.real, even.imaginary - odd.imaginary);
        } else {
            /* The top bin has no mirror image to double it. */
            power[twin - 1U] = fog_bin_power((even.real - odd.real) / 2, 0);
        }
    }
}

/* The root of the power in these bins, and of a floor's. */
static FOG_OUTLINE int32_t fog_band_root(const uint64_t *power, uint16_t first, uint16_t last,
                                         uint32_t least) {
    uint64_t sum = (uint64_t)least * least;
    for (uint16_t k = first; k <= last; k++) {
        sum += power[k - 1U];
    }
    return fog_root(sum);
}

/* The root of the freeze band's power over the locomotor band's. A still signal gives 1. */
static FOG_OUTLINE int32_t fog_band_ratio_q16(const uint64_t *power) {
    const int32_t locomotor = fog_band_root(power, 1U, FOG_FREEZE_FIRST - 1, FOG_FLOOR);
    const int32_t freeze = fog_band_root(power, FOG_FREEZE_FIRST, FOG_FREEZE_LAST, FOG_FLOOR);
    return fog_ratio_q16((uint64_t)freeze, (uint64_t)locomotor);
}

static FOG_OUTLINE uint64_t fog_peak_power(const uint64_t *power) {
    uint64_t peak = 0U;
    FOG_UNROLLED
    for (size_t k = 0U; k < (size_t)FOG_HALF; k++) {
        peak = (power[k] > peak) ? power[k] : peak;
    }
    return peak;
}

static FOG_OUTLINE uint64_t fog_trough_power(const uint64_t *power) {
    uint64_t trough = power[0];
    for (uint16_t k = 1U; k < (uint16_t)FOG_HALF; k++) {
        trough = (power[k] < trough) ? power[k] : trough;
    }
    return trough;
}

static FOG_OUTLINE int32_t fog_mean_amplitude(const uint64_t *power) {
    uint64_t sum = (uint64_t)FOG_HALF / 2U;
    for (uint16_t k = 0U; k < (uint16_t)FOG_HALF; k++) {
        sum += (uint64_t)fog_root(power[k]);
    }
    return (int32_t)(uint32_t)(sum / (uint64_t)FOG_HALF);
}

/* The lowest bin that all but reaches the peak, so that rounding cannot settle a tie. */
static FOG_OUTLINE int32_t fog_dominant_bin(const uint64_t *power) {
    const uint64_t peak = fog_peak_power(power);
    const uint64_t slack = (peak / (uint64_t)FOG_TIE_PARTS) + (uint64_t)FOG_TIE_POWER;
    uint16_t dominant = 1U;
    while ((dominant < (uint16_t)FOG_HALF) && ((power[dominant - 1U] + slack) < peak)) {
        dominant++;
    }
    return (int32_t)dominant;
}
