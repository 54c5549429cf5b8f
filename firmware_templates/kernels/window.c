/* One signal's window, and statistics of it.
 *
 * Scaling: a window is rescaled to its signal's unit, such as 1 ug, and saturates at 2^25. A Haar
 * coefficient or a distance from the mean stays below 2^27, and there are at most 256, so a sum of
 * squares is below 2^62, and their mean below 2^55. A power leaves as its root, which has the
 * signal's unit and keeps the order that trees split on. Every result is rounded to the nearest. */
#define FOG_SIGNAL_LIMIT 33554432
#define FOG_ROOT_HALF_Q31 INT64_C(1518500250) /* The square root of 1/2. */
#define FOG_HALF_Q31 INT64_C(0x40000000)

/* The ring's slot that lies `ahead` of this one, by less than a turn. */
static uint16_t fog_slot(uint16_t slot, uint16_t ahead) {
    const uint16_t sum = (uint16_t)(slot + ahead);
    return (sum < (uint16_t)FOG_KEPT) ? sum : (uint16_t)(sum - (uint16_t)FOG_KEPT);
}

/* value * mantissa / 2^shift, saturated. The shift is 1 to 62. */
static inline int32_t fog_rescaled(int32_t value, int32_t mantissa, uint8_t shift) {
    const int64_t wide = ((((int64_t)value * mantissa) >> (shift - 1U)) + 1) >> 1;
    const int64_t raised = (wide < -FOG_SIGNAL_LIMIT) ? -FOG_SIGNAL_LIMIT : wide;
    return (int32_t)((raised > FOG_SIGNAL_LIMIT) ? FOG_SIGNAL_LIMIT : raised);
}

/* The ring holds two samples from before the window. */
static FOG_OUTLINE void fog_axis_window(const int16_t *ring, uint16_t oldest, int32_t mantissa,
                                        uint8_t shift, int32_t *x) {
    size_t slot = oldest;
    if ((shift < 17U) || (shift > 47U)) {
        for (size_t n = 0U; n < (size_t)FOG_WINDOW; n++) {
            x[n] = fog_rescaled(ring[fog_slot(oldest, (uint16_t)(n + 2U))], mantissa, shift);
        }
    } else {
        /* The same bits without 64-bit work, for counts of any usual size. The product drops 16
         * bits and the rounding one more, which leaves a shift of 0 to 30. */
        const uint8_t rest = (uint8_t)(shift - 17U);
        const int32_t high = mantissa >> 16;
        const int32_t low = (int32_t)((uint32_t)mantissa & 0xFFFFU);
        /* From the newest sample back, since a ring wraps more cheaply at zero. */
        FOG_UNROLLED
        for (size_t n = FOG_WINDOW; n > 0U; n--) {
            slot = ((slot > 0U) ? slot : (size_t)FOG_KEPT) - 1U;
            const int32_t product = (high * ring[slot]) + ((low * ring[slot]) >> 16);
            x[n - 1U] = fog_halve(FOG_SATURATE(product >> rest, 27)); /* To 2^26, then 2^25. */
        }
    }
}

/* The square root of a value below 2^56, by long division: two bits come down for each bit of the
 * root. The remainder is at most twice the root, so all of it is 32-bit work with no multiply. */
static FOG_OUTLINE int32_t fog_root(uint64_t value) {
    uint32_t root = 0U;
    uint32_t rest = 0U;
    /* The high word, if there is one, has 24 bits or 12 pairs. The low word has 16 pairs. */
    for (uint32_t half = ((value >> 32) != 0U) ? 2U : 1U; half != 0U; half--) {
        uint32_t bits = (half == 2U) ? ((uint32_t)(value >> 32) << 8) : (uint32_t)value;
        for (uint32_t pairs = (half == 2U) ? 12U : 16U; pairs != 0U; pairs--) {
            const uint32_t trial = (root << 2) + 1U;
            rest = (rest << 2) + (bits >> 30);
            bits <<= 2;
            root <<= 1;
            if (rest >= trial) {
                rest -= trial;
                root++;
            }
        }
    }
    if (rest > root) {
        root++;
    }
    /* The mask changes nothing. It shows the bound to an analyser. */
    return (int32_t)(root & 0x7FFFFFFFU);
}

/* above / below in Q16, saturated. `above` is below 2^47. */
static FOG_OUTLINE int32_t fog_ratio_q16(uint64_t above, uint64_t below) {
    const uint64_t divisor = (below > 0U) ? below : 1U;
    const uint64_t ratio = ((above << 16) + (divisor >> 1)) / divisor;
    return (ratio < 0x7FFFFFFFU) ? (int32_t)ratio : INT32_MAX;
}

static FOG_OUTLINE int32_t fog_highest(const int32_t *x, uint16_t count) {
    int32_t highest = x[0];
    for (uint16_t n = 1U; n < count; n++) {
        highest = (x[n] > highest) ? x[n] : highest;
    }
    return highest;
}

static FOG_OUTLINE int32_t fog_lowest(const int32_t *x, uint16_t count) {
    int32_t lowest = x[0];
    for (uint16_t n = 1U; n < count; n++) {
        lowest = (x[n] < lowest) ? x[n] : lowest;
    }
    return lowest;
}

static FOG_OUTLINE int32_t fog_average(const int32_t *x, uint16_t count) {
    int64_t sum = 0;
    for (uint16_t n = 0U; n < count; n++) {
        sum += x[n];
    }
    const int64_t half = (int64_t)count / 2;
    return (int32_t)(((sum < 0) ? (sum - half) : (sum + half)) / (int64_t)count);
}

static FOG_OUTLINE uint64_t fog_squares_about(const int32_t *x, uint16_t count, int32_t centre) {
    uint64_t sum = 0U;
    for (uint16_t n = 0U; n < count; n++) {
        const int32_t distance = x[n] - centre;
        const int64_t square = (int64_t)distance * distance;
        sum += (uint64_t)square;
    }
    return sum;
}

static FOG_OUTLINE int32_t fog_rms(const int32_t *x, uint16_t count) {
    return fog_root(fog_squares_about(x, count, 0) / count);
}

/* The root of the sample variance. */
static FOG_OUTLINE int32_t fog_spread(const int32_t *x, uint16_t count) {
    return fog_root(fog_squares_about(x, count, fog_average(x, count)) / ((uint64_t)count - 1U));
}

/* The coefficient of variation. A floor under the mean keeps it finite. */
static FOG_OUTLINE int32_t fog_variation_q16(const int32_t *x) {
    const int32_t mean = fog_average(x, FOG_WINDOW);
    const int32_t size = fog_abs(mean) + FOG_FLOOR;
    return fog_ratio_q16((uint64_t)fog_spread(x, FOG_WINDOW), (uint64_t)size);
}

/* One level of the Haar transform: approximations for a sign of 1, details for -1. */
static FOG_OUTLINE void fog_haar_level(const int32_t *x, int32_t sign, int32_t *c) {
    FOG_UNROLLED
    for (size_t n = 0U; n < (size_t)FOG_HALF; n++) {
        const int32_t pair = x[2U * n] + (sign * x[(2U * n) + 1U]);
        c[n] = (int32_t)(((pair * FOG_ROOT_HALF_Q31) + FOG_HALF_Q31) >> 31);
    }
}

/* Leaves each coefficient's size, which is the root of its energy. */
static FOG_OUTLINE void fog_rectify(int32_t *c) {
    for (uint16_t n = 0U; n < (uint16_t)FOG_HALF; n++) {
        c[n] = fog_abs(c[n]);
    }
}
