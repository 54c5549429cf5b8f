/* Goes before a loop that is short and hot, whose counting would cost as much as its work. */
#if (defined(__clang__) || (defined(__GNUC__) && (__GNUC__ >= 8))) && !defined(__OPTIMIZE_SIZE__)
#define FOG_UNROLLED _Pragma("GCC unroll 16")
#else
#define FOG_UNROLLED
#endif

/* Keeps a function apart from its callers. Copies would take flash, or crowd the registers. */
#if defined(__GNUC__)
#define FOG_OUTLINE __attribute__((noinline))
#else
#define FOG_OUTLINE
#endif

/* For a function that clang would call, and so lose its caller's constants and registers. */
#if defined(__clang__) && !defined(__OPTIMIZE_SIZE__)
#define FOG_INLINE inline __attribute__((always_inline))
#else
#define FOG_INLINE inline
#endif

/* clang works out both sides of a tree's branch, unless the features may only be read on demand. */
#if defined(__clang__) && defined(__arm__)
#define FOG_ON_DEMAND volatile
#else
#define FOG_ON_DEMAND
#endif

static inline int32_t fog_clamp(int32_t x, int32_t least, int32_t most) {
    const int32_t raised = (x < least) ? least : x;
    return (raised > most) ? most : raised;
}

/* Clamps to a signed number of `bits` bits, which is a literal. All three forms agree. */
#if defined(__ARM_FEATURE_SAT) && defined(__GNUC__) && (__GNUC__ >= 10)
/* clang finds this instruction by itself, and gcc often does not. */
#define FOG_SATURATE(x, bits) ((int32_t)__builtin_arm_ssat((x), (bits)))
#elif defined(__ARM_ARCH_6M__) && defined(__GNUC__)
/* A Cortex-M0+ would load both limits from memory. Two shifts show whether x needs one. The empty
 * statement keeps the compiler from turning them back into comparisons. */
static inline int32_t fog_saturate(int32_t x, uint32_t bits) {
    const uint32_t spare = 32U - bits;
    uint32_t raised = (uint32_t)x << spare;
    __asm__("" : "+l"(raised));
    const bool outside = ((int32_t)raised >> spare) != x;
    return (__builtin_expect(outside, 0) != 0) ? (((x < 0) ? -1 : 0) ^ (INT32_MAX >> spare)) : x;
}
#define FOG_SATURATE(x, bits) fog_saturate((x), (bits))
#else
#define FOG_SATURATE(x, bits)                                                                      \
    fog_clamp((x), -1 - (INT32_MAX >> (32 - (bits))), INT32_MAX >> (32 - (bits)))
#endif

static inline int32_t fog_abs(int32_t x) {
    return (x < 0) ? -x : x;
}

/* Counts of samples or hops stop here, and so fit an int16 feature. */
#define FOG_LONG_AGO 32767U

static inline uint16_t fog_count_up(uint16_t count) {
    return (count < FOG_LONG_AGO) ? (uint16_t)(count + 1U) : (uint16_t)FOG_LONG_AGO;
}

/* x / 2, rounded to the nearest. Halving a saturated number gives the same limit either way. */
static inline int32_t fog_halve(int32_t x) {
    return (x + 1) >> 1;
}

/* x * c / 2^15, rounded down. c is within 65535 either way; the result must fit 32 bits.
 * Both forms give the same bits: a 64-bit product is one instruction on some cores, 40 on others.
 */
static inline int32_t fog_mul_q15(int32_t x, int32_t c) {
#if defined(__ARM_FEATURE_DSP)
    return (int32_t)(((int64_t)x * c) >> 15);
#else
    const int32_t fraction = (int32_t)((uint32_t)x & 0x7FFFU);
    return ((x >> 15) * c) + ((fraction * c) >> 15);
#endif
}

/* x * c / 2^16, rounded down, for any x. A Cortex-M4 has an instruction for exactly this. */
static inline int32_t fog_mul_q16(int32_t x, int16_t c) {
#if defined(__ARM_FEATURE_DSP) && defined(__clang__)
    return (int32_t)(((int64_t)x * c) >> 16);
#elif defined(__ARM_FEATURE_DSP)
    /* gcc does not find that instruction. The top word of a product is the next best. */
    return (int32_t)(((int64_t)x * (c * INT32_C(65536))) >> 32);
#else
    const int32_t fraction = (int32_t)((uint32_t)x & 0xFFFFU);
    return ((x >> 16) * c) + ((fraction * c) >> 16);
#endif
}

/* Multiplies by any factor below 1, given as a Q15 mantissa and a shift. Cannot overflow. */
static inline int32_t fog_scale(int32_t x, int32_t mantissa_q15, uint8_t shift) {
    return fog_mul_q15(x, mantissa_q15) >> shift;
}

/* The square root, rounded down. It has 16 bits, and each is tried in turn. */
static inline uint16_t fog_isqrt(uint32_t x) {
    uint32_t root = 0U;
    for (uint32_t bit = 0x8000U; bit != 0U; bit >>= 1) {
        const uint32_t trial = root | bit;
        if ((trial * trial) <= x) {
            root = trial;
        }
    }
    return (uint16_t)root;
}

/* log2(x) in Q15, to within 0.0003. Zero counts as one. */
static inline int32_t fog_log2_q15(uint32_t x) {
#if defined(__ARM_FEATURE_CLZ) && defined(__GNUC__)
    const uint32_t zeros = (uint32_t)__builtin_clz(x | 1U);
    const uint32_t top = x << zeros;
#else
    uint32_t top = x;
    uint32_t zeros = 0U;
    for (uint32_t step = 16U; step != 0U; step >>= 1) {
        if ((top >> (32U - step)) == 0U) {
            top <<= step;
            zeros |= step;
        }
    }
#endif
    /* The 15 bits after the leading one are a fraction f. The coefficients are those of a quartic
     * fitted to log2(1 + f): 1.4387 f - 0.6785 f^2 + 0.3219 f^3 - 0.0821 f^4, times 2^15. No
     * product reaches 2^31. */
    const int32_t f = (int32_t)((top >> 16) & 0x7FFFU);
    int32_t sum = 10548 - ((2690 * f) >> 15);
    sum = ((sum * f) >> 15) - 22232;
    sum = ((sum * f) >> 15) + 47143;
    return ((int32_t)(31U - (zeros & 31U)) * 32768) + ((sum * f) >> 15);
}

/* A logarithm as a feature, rounded from Q15 to Q10. */
static inline int16_t fog_log2_feature_q10(int32_t log2_q15) {
    return (int16_t)fog_clamp((log2_q15 + 16) >> 5, -INT16_MAX, INT16_MAX);
}

/* log2(x) in Q15 for an x below 2^48. One of over 32 bits drops 16, and gets 16 back. */
static inline int32_t fog_log2_wide_q15(uint64_t x) {
    const bool wide = (x >> 32) != 0U;
    return fog_log2_q15((uint32_t)(wide ? (x >> 16) : x)) + (wide ? (16 * INT32_C(32768)) : 0);
}
