/* Levels: a band's energy on a log scale, at several time scales.
 *
 * Scaling: energies are 0 to 2^30 - 1, so levels are within 30 * 2^15 < 2^20. An average stays
 * between its inputs and cannot drift. */
#define FOG_ENERGY_MAX INT32_C(1073741823)
#define FOG_LEVEL_MAX INT32_C(1048575)

/* Averages are over 2^n hops: one second, and two. */
#define FOG_NOW_HOPS_LOG2 2U
#define FOG_SLOW_HOPS_LOG2 3U

/* These two masks change nothing. They show the range to a prover, for less than a clamp costs. */
static inline int32_t fog_as_energy(int32_t x) {
    return (int32_t)((uint32_t)x & (uint32_t)FOG_ENERGY_MAX);
}

static inline int32_t fog_as_level(int32_t x) {
    return (int32_t)((uint32_t)x & (uint32_t)FOG_LEVEL_MAX);
}

/* How many of the 32 bits come before the first one. x is not zero. */
static inline uint32_t fog_leading_zeros(uint32_t x) {
#if defined(__ARM_FEATURE_CLZ) && defined(__GNUC__)
    (void)fog_byte_zeros;
    return (uint32_t)__builtin_clz(x);
#else
    /* The table has those of a byte, whose last bit cannot matter. */
    uint32_t zeros;
    if (x < UINT32_C(0x10000)) {
        zeros = (x < 0x100U) ? (24U + fog_byte_zeros[x >> 1]) : (16U + fog_byte_zeros[x >> 9]);
    } else if (x < UINT32_C(0x1000000)) {
        zeros = 8U + (uint32_t)fog_byte_zeros[x >> 17];
    } else {
        zeros = fog_byte_zeros[x >> 25];
    }
    return zeros;
#endif
}

/* log2(x) in Q15, to within 0.0001, for an x of 1 to FOG_ENERGY_MAX. */
static inline int32_t fog_level_log2_q15(uint32_t x) {
    const uint32_t zeros = fog_leading_zeros(x);
    const uint32_t top = x << zeros;
    /* Bit 31 is now the leading one. The next 6 bits pick a table entry, and 12 interpolate. */
    const uint32_t index = (top >> 25) & 63U;
    const int32_t between = (int32_t)((top >> 13) & 0xFFFU);
    const int32_t below = (int32_t)fog_mantissa_log2_q15[index];
    const int32_t above = (int32_t)fog_mantissa_log2_q15[index + 1U];
    return ((31 - (int32_t)zeros) * 32768) + below + (((above - below) * between) >> 12);
}

/* One step of an average over 2^longest hops. `age` is log2 of the hops so far, and shortens the
 * average at the start, so that the first hop does not linger. */
static inline int32_t fog_average(int32_t average, int32_t x, uint32_t age, uint32_t longest) {
    return average + ((x - average) >> ((age < longest) ? age : longest));
}

static inline int32_t fog_level_of(int32_t energy, int32_t floor_log2_q15) {
    const uint32_t positive = (uint32_t)energy | 1U;
    const int32_t level = fog_level_log2_q15(positive) - floor_log2_q15;
    return (level < 0) ? 0 : level;
}

/* Takes a hop's energy, with its floor added, as far as `now`. */
static inline void fog_level_average(fog_level_t *level, int32_t energy, int32_t floor_log2_q15,
                                     uint32_t age) {
    level->energy = fog_as_energy(fog_average(level->energy, energy, age, FOG_NOW_HOPS_LOG2));
    level->now = fog_level_of(level->energy, floor_log2_q15);
}

/* Likewise, with `slow` and `peak` too. */
static inline void fog_level_step(fog_level_t *level, int32_t energy, int32_t floor_log2_q15,
                                  uint32_t age) {
    const int32_t sunk = level->peak - FOG_PEAK_FALL_Q15;
    fog_level_average(level, energy, floor_log2_q15, age);
    level->slow = fog_as_level(fog_average(level->slow, level->now, age, FOG_SLOW_HOPS_LOG2));
    level->peak = (sunk < level->now) ? level->now : sunk;
}

/* Like fog_level_step, with `typical` too. A mean of logarithms forgets one hard step sooner than a
 * mean of energies does. */
static FOG_INLINE void fog_level_follow(fog_level_t *level, int32_t energy, int32_t floor_log2_q15,
                                        uint32_t age) {
    const int32_t bounded = fog_as_energy(energy);
    const int32_t own = fog_level_of(bounded, floor_log2_q15);
    level->own = own;
    level->typical = fog_as_level(fog_average(level->typical, own, age, FOG_NOW_HOPS_LOG2));
    fog_level_step(level, bounded, floor_log2_q15, age);
}

/* Features count sixteenths of a doubling, each 2^11 of a level. */
static inline fog_feature_t fog_level_feature(int32_t level) {
    return (fog_feature_t)((level + 1024) >> 11);
}

static inline fog_feature_t fog_ratio_feature(int32_t upper, int32_t lower) {
    return fog_level_feature((upper - lower) + ((int32_t)FOG_RATIO_OFFSET * 2048));
}
