/* The sensor's rotation since the leg last rested, from the gyroscope alone. In a long walk it
 * drifts, which does no harm: only the change within one stride is used.
 *
 * Scaling: the quaternion is kept in Q22 and multiplied in Q14, and its parts saturate at 1. Rates
 * are in 1/64 count, below 2^22. Half of a sample's turn is in Q22 radians, and the generator keeps
 * it below 2^21. A row of the matrix has length 1, so its product with an int16 vector is below
 * 2^30. */
#define FOG_ONE_Q14 INT32_C(0x4000)
#define FOG_ONE_Q22 INT32_C(0x400000)
#define FOG_ONE_Q28 INT32_C(0x10000000)
#define FOG_SIXTH_Q16 10923
/* The generator keeps a bias below 2^12 counts, and a block below 2^10 samples, so
 * that its sum fits 23 bits. */
#define FOG_BIAS_LIMIT_Q6 INT32_C(0x40000)

static inline int32_t fog_q22_to_q14(int32_t x_q22) {
    return (x_q22 + 128) >> 8;
}

/* An entry of the matrix is twice a sum of products. In Q15, 16 bits reach to 1. */
static inline int32_t fog_matrix_entry_q14(int32_t products_q28) {
    return fog_halve(FOG_SATURATE(products_q28 >> 12, 16));
}

static FOG_INLINE void fog_matrix_of(const int32_t *quaternion_q22, int32_t *matrix_q14) {
    const int32_t half_q28 = FOG_ONE_Q28 / 2;
    const int32_t w = fog_q22_to_q14(quaternion_q22[0]);
    const int32_t x = fog_q22_to_q14(quaternion_q22[1]);
    const int32_t y = fog_q22_to_q14(quaternion_q22[2]);
    const int32_t z = fog_q22_to_q14(quaternion_q22[3]);
    matrix_q14[0] = fog_matrix_entry_q14(half_q28 - (y * y) - (z * z));
    matrix_q14[1] = fog_matrix_entry_q14((x * y) - (w * z));
    matrix_q14[2] = fog_matrix_entry_q14((x * z) + (w * y));
    matrix_q14[3] = fog_matrix_entry_q14((x * y) + (w * z));
    matrix_q14[4] = fog_matrix_entry_q14(half_q28 - (x * x) - (z * z));
    matrix_q14[5] = fog_matrix_entry_q14((y * z) - (w * x));
    matrix_q14[6] = fog_matrix_entry_q14((x * z) - (w * y));
    matrix_q14[7] = fog_matrix_entry_q14((y * z) + (w * x));
    matrix_q14[8] = fog_matrix_entry_q14(half_q28 - (x * x) - (y * y));
}

static void fog_attitude_reset(fog_attitude_t *a) {
    a->quaternion_q22[0] = FOG_ONE_Q22;
    a->quaternion_q22[1] = 0;
    a->quaternion_q22[2] = 0;
    a->quaternion_q22[3] = 0;
}

/* Adds a change to one part of the quaternion. The change is of four products, each rounded down by
 * a half on average, and the 2 gives that back. In Q23, 24 bits reach to 1. */
static inline int32_t fog_attitude_moved(int32_t part_q22, int32_t change_q22) {
    return fog_halve(FOG_SATURATE(2 * (part_q22 + change_q22 + 2), 24));
}

static inline int32_t fog_turn_product(const int32_t *turn_q24, int32_t c0, int32_t c1, int32_t c2,
                                       int32_t c3) {
    return fog_mul_q16(turn_q24[0], (int16_t)c0) + fog_mul_q16(turn_q24[1], (int16_t)c1) +
           fog_mul_q16(turn_q24[2], (int16_t)c2) + fog_mul_q16(turn_q24[3], (int16_t)c3);
}

/* Turns by the mean of this sample's rate and the last one's. */
static void fog_attitude_turn(fog_attitude_t *a, const int16_t *gyro) {
    int32_t *const q = a->quaternion_q22;
    const int32_t w = fog_q22_to_q14(q[0]);
    const int32_t x = fog_q22_to_q14(q[1]);
    const int32_t y = fog_q22_to_q14(q[2]);
    const int32_t z = fog_q22_to_q14(q[3]);
    int32_t half_turn_q22[3];
    int32_t squares_q28 = 0;
    FOG_UNROLLED
    for (size_t i = 0U; i < 3U; i++) {
        const int32_t rate_q6 = (((int32_t)gyro[i] + a->axis[i].last) * 32) - a->axis[i].bias_q6;
        half_turn_q22[i] = fog_mul_q16(2 * rate_q6, FOG_TURN_Q15) >> FOG_TURN_SHIFT;
        squares_q28 += (half_turn_q22[i] >> 8) * (half_turn_q22[i] >> 8);
    }
    /* The turn as a quaternion, less 1, from two terms each of the sine, t - t^3 / 6, and the
     * cosine, 1 - t^2 / 2. The cosine also takes up any error in the quaternion's length, so that
     * no square root is needed. */
    const int32_t sixth_q20 = ((squares_q28 >> 13) * FOG_SIXTH_Q16) >> 11;
    int32_t turn_q24[4];
    turn_q24[0] = 4 * ((FOG_ONE_Q28 - (w * w) - (x * x) - (y * y) - (z * z) - squares_q28) >> 7);
    FOG_UNROLLED
    for (size_t i = 0U; i < 3U; i++) {
        const int32_t cubic_q22 = (((half_turn_q22[i] >> 9) * sixth_q20) + 1024) >> 11;
        turn_q24[i + 1U] = 4 * (half_turn_q22[i] - cubic_q22);
    }
    q[0] = fog_attitude_moved(q[0], fog_turn_product(turn_q24, w, -x, -y, -z));
    q[1] = fog_attitude_moved(q[1], fog_turn_product(turn_q24, x, w, -z, y));
    q[2] = fog_attitude_moved(q[2], fog_turn_product(turn_q24, y, z, w, -x));
    q[3] = fog_attitude_moved(q[3], fog_turn_product(turn_q24, z, -y, x, w));
}

/* Returns whether the axis is still steady. */
static inline bool fog_block_add(fog_gyro_axis_t *axis, int16_t rate, bool first) {
    if (first) {
        axis->sum = rate;
        axis->least = rate;
        axis->most = rate;
    } else {
        axis->sum = FOG_SATURATE(axis->sum + rate, 23);
        axis->least = (rate < axis->least) ? rate : axis->least;
        axis->most = (rate > axis->most) ? rate : axis->most;
    }
    return ((int32_t)axis->most - axis->least) <= FOG_STEADY_RANGE;
}

/* Takes every sample, after any turn by it. The bias moves a quarter of the way to the mean of each
 * second in which no axis stirred. */
static void fog_attitude_learn_bias(fog_attitude_t *a, const int16_t *gyro) {
    bool steady = true;
    FOG_UNROLLED
    for (size_t i = 0U; i < 3U; i++) {
        a->axis[i].last = gyro[i];
        steady = steady && (gyro[i] <= FOG_LARGEST_BIAS) && (gyro[i] >= -FOG_LARGEST_BIAS);
    }
    for (size_t i = 0U; steady && (i < 3U); i++) {
        steady = fog_block_add(&a->axis[i], gyro[i], a->block_samples == 0U);
    }
    if (!steady) {
        a->block_samples = 0U;
    } else if ((int32_t)a->block_samples < (FOG_BIAS_SAMPLES - 1)) {
        a->block_samples++;
    } else {
        a->block_samples = 0U;
        for (size_t i = 0U; i < 3U; i++) {
            const int32_t mean_q6 = (a->axis[i].sum * 64) / FOG_BIAS_SAMPLES;
            const int32_t bias_q6 = ((3 * a->axis[i].bias_q6) + mean_q6 + 2) >> 2;
            a->axis[i].bias_q6 = fog_clamp(bias_q6, -FOG_BIAS_LIMIT_Q6, FOG_BIAS_LIMIT_Q6);
        }
    }
}

/* One component, in the fixed frame, of an int16 vector on the sensor's axes. */
static inline int32_t fog_rotated(const int32_t *matrix_q14, size_t i, const int16_t *vector) {
    const int32_t *const row = &matrix_q14[3U * i];
    const int32_t sum_q14 = (row[0] * vector[0]) + (row[1] * vector[1]) + (row[2] * vector[2]);
    return (sum_q14 + (FOG_ONE_Q14 / 2)) >> 14;
}

/* All three. A loop would become a call to memset where the vector is known to be zero. */
static inline void fog_rotate(const int32_t *matrix_q14, const int16_t *vector, int32_t *rotated) {
    rotated[0] = fog_rotated(matrix_q14, 0U, vector);
    rotated[1] = fog_rotated(matrix_q14, 1U, vector);
    rotated[2] = fog_rotated(matrix_q14, 2U, vector);
}
