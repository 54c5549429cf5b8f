/* Levels: a band's energy on a log scale, at several time scales.
 *
 * Scaling: energies are 0 to 2^30 - 1, so levels are within 30 * 2^15 < 2^20. An average stays
 * between its inputs and cannot drift. The clamps on averages never act: they state the range
 * in a form that a prover can check. */
#define FOG_ENERGY_MAX INT32_C(1073741823)
#define FOG_LEVEL_MAX INT32_C(1048575)

/* Averages are over 2^n hops: one second, and two. */
#define FOG_NOW_HOPS_LOG2 2U
#define FOG_SLOW_HOPS_LOG2 3U

/* log2(x) in Q15, to within 0.0001, for an x of 1 to FOG_ENERGY_MAX. */
static inline int32_t fog_level_log2_q15(uint32_t x) {
#if defined(__ARM_FEATURE_CLZ) && defined(__GNUC__)
    const uint32_t zeros = (uint32_t)__builtin_clz(x) - 2U;
    const uint32_t top = x << zeros;
#else
    uint32_t zeros = 0U;
    uint32_t top = x;
    if ((top >> 14) == 0U) {
        top <<= 16;
        zeros = 16U;
    }
    if ((top >> 22) == 0U) {
        top <<= 8;
        zeros += 8U;
    }
    if ((top >> 26) == 0U) {
        top <<= 4;
        zeros += 4U;
    }
    if ((top >> 28) == 0U) {
        top <<= 2;
        zeros += 2U;
    }
    if ((top >> 29) == 0U) {
        top <<= 1;
        zeros += 1U;
    }
#endif
    /* Bit 29 is now the leading one. The next 6 bits pick a table entry, and 12 interpolate. */
    const uint32_t index = (top >> 23) & 63U;
    const int32_t between = (int32_t)((top >> 11) & 0xFFFU);
    const int32_t below = (int32_t)fog_mantissa_log2_q15[index];
    const int32_t above = (int32_t)fog_mantissa_log2_q15[index + 1U];
    return ((29 - (int32_t)zeros) * 32768) + below + (((above - below) * between) >> 12);
}

/* One step of an average over 2^longest hops. `age` is log2 of the hops so far, and shortens the
 * average at the start, so that the first hop does not linger. */
static inline int32_t fog_average(int32_t average, int32_t x, uint32_t age, uint32_t longest) {
    return average + ((x - average) >> ((age < longest) ? age : longest));
}

static inline int32_t fog_level_of(int32_t energy, int32_t floor_log2_q15) {
    const uint32_t positive = (uint32_t)energy | 1U;
    return fog_clamp(fog_level_log2_q15(positive) - floor_log2_q15, 0, FOG_LEVEL_MAX);
}

/* Takes a hop's energy, with its floor added. */
static inline void fog_level_step(fog_level_t *level, int32_t energy, int32_t floor_log2_q15,
                                  uint32_t age) {
    const int32_t average =
        fog_clamp(fog_average(level->energy, energy, age, FOG_NOW_HOPS_LOG2), 0, FOG_ENERGY_MAX);
    const int32_t now = fog_level_of(average, floor_log2_q15);
    const int32_t sunk = level->peak - FOG_PEAK_FALL_Q15;
    level->energy = average;
    level->now = now;
    level->slow =
        fog_clamp(fog_average(level->slow, now, age, FOG_SLOW_HOPS_LOG2), 0, FOG_LEVEL_MAX);
    level->peak = fog_clamp(sunk, now, FOG_LEVEL_MAX);
}

/* Likewise, with `typical` too. A mean of logarithms forgets one hard step sooner than a mean of
 * energies does. */
static inline void fog_level_follow(fog_level_t *level, int32_t energy, int32_t floor_log2_q15,
                                    uint32_t age) {
    const int32_t bounded = fog_clamp(energy, 0, FOG_ENERGY_MAX);
    const int32_t own = fog_level_of(bounded, floor_log2_q15);
    level->own = own;
    level->typical =
        fog_clamp(fog_average(level->typical, own, age, FOG_NOW_HOPS_LOG2), 0, FOG_LEVEL_MAX);
    fog_level_step(level, bounded, floor_log2_q15, age);
}

/* Features count sixteenths of a doubling, each 2^11 of a level. */
static inline fog_feature_t fog_level_feature(int32_t level) {
    return (fog_feature_t)((level + 1024) >> 11);
}

static inline fog_feature_t fog_ratio_feature(int32_t upper, int32_t lower) {
    return fog_level_feature((upper - lower) + ((int32_t)FOG_RATIO_OFFSET * 2048));
}
