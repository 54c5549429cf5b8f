/* An ankle's freeze index from Morlet wavelets: power at 3-8 Hz over power at 0.5-3 Hz, at 16
 * instants of an epoch, averaged. The three axes' powers add, so the mounting does not matter.
 *
 * Scaling: counts come in Q8, within 2^24, and points saturate at 2^23. Each epoch is shifted down
 * until it is within 2^14, which a ratio does not notice, so that every product fits 32 bits.
 * One side's taps add up to less than 2, so a sum is within 2^31. A coefficient keeps 5 bits below
 * a point's last, and a band's energy is below 2^55. A ratio is in Q24, and saturates at 1024. */
#define FOG_MORLET_RATIO_LIMIT UINT64_C(0x400000000)
#define FOG_MORLET_POINT_LIMIT INT32_C(0x800000)
#define FOG_EPOCH_MAX 16383
#define FOG_EPOCH_MOST_SHIFT 9U /* From 2^23 to 2^14. */

static void fog_morlet_add(fog_morlet_t *m, const int32_t *acc_q8) {
    int32_t earlier[3];
    for (uint8_t axis = 0U; axis < 3U; axis++) {
        fog_morlet_axis_t *const a = &m->axes[axis];
        int32_t x;
        (void)fog_svf_step(&a->noise[0], acc_q8[axis], FOG_ALIAS_A_G_Q15, FOG_ALIAS_A_H_Q15,
                           FOG_ALIAS_A_K_Q15, &x);
        (void)fog_svf_step(&a->noise[1], x, FOG_ALIAS_B_G_Q15, FOG_ALIAS_B_H_Q15, FOG_ALIAS_B_K_Q15,
                           &x);
        earlier[axis] = a->newest;
        a->newest = fog_svf_limited(x);
    }
    fog_grid_advance(&m->grid);
    while (fog_grid_due(&m->grid)) {
        for (uint8_t axis = 0U; axis < 3U; axis++) {
            fog_morlet_axis_t *const a = &m->axes[axis];
            int32_t unused;
            int32_t x = fog_grid_value(&m->grid, earlier[axis], a->newest);
            x = fog_svf_step(&a->drift, x, FOG_SWAY_G_Q15, FOG_SWAY_H_Q15, FOG_SWAY_K_Q15, &unused);
            a->points[fog_grid_place(&m->grid)] =
                fog_clamp(x, -FOG_MORLET_POINT_LIMIT, FOG_MORLET_POINT_LIMIT - 1);
        }
    }
}

/* Writes the epoch, an axis after another and the oldest point first. Returns its shift. */
static uint8_t fog_morlet_epoch(const fog_morlet_t *m, int16_t *epoch) {
    uint32_t sizes = 0U;
    uint8_t shift = 0U;
    for (size_t index = 0U; index < (3U * FOG_EPOCH_POINTS); index++) {
        const int32_t point = m->axes[index / FOG_EPOCH_POINTS].points[index % FOG_EPOCH_POINTS];
        const int32_t size = fog_abs(point);
        sizes |= (uint32_t)size;
    }
    while ((shift < FOG_EPOCH_MOST_SHIFT) && ((sizes >> shift) > (uint32_t)FOG_EPOCH_MAX)) {
        shift++;
    }
    const uint32_t half = (UINT32_C(1) << shift) >> 1;
    for (size_t index = 0U; index < (3U * FOG_EPOCH_POINTS); index++) {
        const int32_t point =
            m->axes[index / FOG_EPOCH_POINTS].points[(index + m->grid.point) % FOG_EPOCH_POINTS];
        epoch[index] =
            (int16_t)fog_clamp((point + (int32_t)half) >> shift, -FOG_EPOCH_MAX, FOG_EPOCH_MAX);
    }
    return shift;
}

/* The square of a coefficient. Its sum is unsigned, so that adding is always defined. */
static inline uint64_t fog_morlet_square(uint32_t sum) {
    /* Adding 2^31 makes the sum positive and 2^11 rounds it. After the shift, 2^19 comes off. */
    const uint32_t raised = (sum + UINT32_C(0x80000800)) >> 12;
    const int32_t coefficient = (int32_t)raised - INT32_C(0x80000);
    const int64_t square = (int64_t)coefficient * coefficient;
    return (uint64_t)square;
}

/* Adds one axis's energy at an instant to that of the locomotor band and of the freeze band.
 * A wavelet's real part is even and its imaginary part odd, so the epoch is folded at the instant
 * and the tables hold one side. Outside the epoch the signal counts as zero. */
static void fog_morlet_transform(const int16_t *points, size_t instant, uint64_t *energy) {
    const size_t reach =
        (instant < (FOG_EPOCH_POINTS / 2U)) ? (FOG_EPOCH_POINTS - instant) : (instant + 1U);
    int16_t even[FOG_EPOCH_POINTS];
    int16_t odd[FOG_EPOCH_POINTS];
    for (size_t lag = 0U; lag < FOG_EPOCH_POINTS; lag++) {
        const int32_t after =
            ((instant + lag) < FOG_EPOCH_POINTS) ? points[(instant + lag) % FOG_EPOCH_POINTS] : 0;
        const int32_t before = (lag <= instant) ? points[(instant - lag) % FOG_EPOCH_POINTS] : 0;
        even[lag] = (int16_t)(after + before);
        odd[lag] = (int16_t)(after - before);
    }
    for (uint8_t wavelet = 0U; wavelet < (uint8_t)FOG_WAVELETS; wavelet++) {
        const size_t start = fog_morlet_start[wavelet];
        const size_t length = (size_t)fog_morlet_start[wavelet + 1U] - start;
        const size_t taps = (length < reach) ? length : reach;
        uint32_t real = 0U;
        uint32_t imaginary = 0U;
        /*@ loop unroll 0; */
        for (size_t lag = 0U; lag < taps; lag++) {
            const int32_t along = (int32_t)even[lag] * fog_morlet_cos_q15[start + lag];
            const int32_t across = (int32_t)odd[lag] * fog_morlet_sin_q15[start + lag];
            real += (uint32_t)along;
            imaginary += (uint32_t)across;
        }
        energy[(wavelet < (uint8_t)FOG_LOCOMOTOR_WAVELETS) ? 0U : 1U] +=
            fog_morlet_square(real) + fog_morlet_square(imaginary);
    }
}

static uint64_t fog_morlet_ratio_q24(uint64_t freeze, uint64_t locomotor) {
    /* The freeze band's energy is below 2^43, so it can take 21 of the ratio's 24 bits. */
    const uint64_t under = locomotor >> 3;
    const uint64_t ratio = (under > 0U) ? ((freeze << 21) / under) : FOG_MORLET_RATIO_LIMIT;
    return (ratio < FOG_MORLET_RATIO_LIMIT) ? ratio : FOG_MORLET_RATIO_LIMIT;
}

/* log2 of the mean ratio plus 2^-10, in Q10. */
static int16_t fog_morlet_read(const fog_morlet_t *m) {
    int16_t epoch[3U * FOG_EPOCH_POINTS];
    const uint32_t least = (uint32_t)FOG_MORLET_FLOOR_Q13 >> fog_morlet_epoch(m, epoch);
    /* The sum over 2^4 instants is the mean in Q28, in which 2^-10 is 2^18. */
    uint64_t sum_q24 = UINT64_C(1) << 18;
    /*@ loop unroll 0; */
    for (size_t instant = 2U; instant < FOG_EPOCH_POINTS; instant += 4U) {
        uint64_t energy[2];
        energy[0] = (uint64_t)least * least;
        energy[1] = 0U;
        for (size_t axis = 0U; axis < 3U; axis++) {
            fog_morlet_transform(&epoch[FOG_EPOCH_POINTS * axis], instant, energy);
        }
        sum_q24 += fog_morlet_ratio_q24(energy[1], energy[0]);
    }
    const int32_t mean = fog_log2_wide_q15(sum_q24) - (28 * INT32_C(32768));
    return fog_log2_feature_q10(mean);
}
