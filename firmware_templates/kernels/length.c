/* The length of a vector over level ground.
 *
 * Scaling: the way is within 2^17, and the direction up within 2^28. Each is scaled down to 2^14
 * before its parts are multiplied. */
static inline int32_t fog_clamp_to_q14(int32_t x) {
    return fog_clamp(x, 1 - FOG_ONE_Q14, FOG_ONE_Q14 - 1);
}

/* Divides a vector by as little as will bring its size below 2^14, and returns the divisor. */
static int32_t fog_shrink(int32_t *vector) {
    int32_t size = 0;
    for (size_t i = 0U; i < 3U; i++) {
        size += fog_abs(vector[i]);
    }
    const int32_t divisor = fog_clamp((size >> 14) + 1, 1, INT16_MAX);
    for (size_t i = 0U; i < 3U; i++) {
        const int32_t half = (vector[i] < 0) ? -(divisor / 2) : (divisor / 2);
        vector[i] = fog_clamp_to_q14((vector[i] + half) / divisor);
    }
    return divisor;
}

/* Rounded to the nearest. Each part is below 2^14. */
static int32_t fog_norm(const int32_t *vector) {
    int32_t squares = 0;
    for (size_t i = 0U; i < 3U; i++) {
        squares += fog_abs(vector[i]) * fog_abs(vector[i]);
    }
    const int32_t root = fog_clamp(fog_isqrt((uint32_t)squares), 0, INT16_MAX - 1);
    const int32_t left_over = squares - (root * root);
    return (left_over > root) ? (root + 1) : root;
}

/* The size of `way` across `up`, which is in any unit. Overwrites both. */
static int32_t fog_level_length(int32_t *way, int32_t *up) {
    const int32_t unit = fog_shrink(way);
    (void)fog_shrink(up);
    const int32_t norm = fog_clamp(fog_norm(up), 1, INT16_MAX);
    int32_t rise_q14 = FOG_ONE_Q14 / 2;
    for (size_t i = 0U; i < 3U; i++) {
        up[i] = fog_clamp_to_q14((up[i] * FOG_ONE_Q14) / norm);
        rise_q14 += way[i] * up[i];
    }
    for (size_t i = 0U; i < 3U; i++) {
        const int32_t along = (((rise_q14 >> 14) * up[i]) + (FOG_ONE_Q14 / 2)) >> 14;
        way[i] = fog_clamp_to_q14(way[i] - along);
    }
    /* The limit is the most that an int16 of 1/4 mm holds. */
    return fog_clamp(fog_norm(way) * unit, 0, 4 * (int32_t)INT16_MAX);
}
