/* Acceleration along a slow estimate of gravity, so that the mounting does not matter.
 *
 * Scaling: any int16 counts in, 2^-20 g out, saturating at 16 g. A hop has at most 128 samples,
 * so its sum is within 2^22, and the average within 2^26. */
#define FOG_HOP_SUM_LIMIT INT32_C(0x400000)
#define FOG_VERTICAL_LIMIT INT32_C(0x1000000)
#define FOG_UP_ONE_Q14 16384
/* Added to each count, so that a hop's sum is of positive numbers. */
#define FOG_COUNT_OFFSET INT32_C(32768)

static void fog_vertical_aim(fog_vertical_t *v) {
    int32_t g_q14[3];
    uint32_t square = 0U;
    for (uint8_t axis = 0U; axis < 3U; axis++) {
        const int32_t g = fog_scale(v->gravity[axis], FOG_GRAVITY_Q15, FOG_GRAVITY_SHIFT);
        g_q14[axis] = fog_clamp(g, -INT16_MAX, INT16_MAX);
    }
    square += (uint32_t)(g_q14[0] * g_q14[0]);
    square += (uint32_t)(g_q14[1] * g_q14[1]);
    square += (uint32_t)(g_q14[2] * g_q14[2]);
    /* Below 0.25 g, which is 4096, there is no direction to speak of, and the output fades to zero.
     */
    const int32_t length = fog_clamp((int32_t)fog_isqrt(square), 4096, 65535);
    for (uint8_t axis = 0U; axis < 3U; axis++) {
        v->up_q14[axis] = (int16_t)fog_clamp((g_q14[axis] * FOG_UP_ONE_Q14) / length,
                                             -FOG_UP_ONE_Q14, FOG_UP_ONE_Q14);
    }
}

static void fog_vertical_start(fog_vertical_t *v, const int16_t *acc) {
    /* As if a whole hop had read this, in Q4. */
    for (uint8_t axis = 0U; axis < 3U; axis++) {
        v->gravity[axis] = (int32_t)acc[axis] * 16 * (int32_t)FOG_HOP;
    }
    fog_vertical_aim(v);
    v->hops = 1U;
}

static inline int32_t fog_vertical_of(const fog_vertical_t *v, const int16_t *acc) {
    const int32_t dot = ((int32_t)acc[0] * v->up_q14[0]) + ((int32_t)acc[1] * v->up_q14[1]) +
                        ((int32_t)acc[2] * v->up_q14[2]);
    const int32_t vertical = fog_scale(dot, FOG_VERTICAL_Q15, FOG_VERTICAL_SHIFT);
    return fog_clamp(vertical, -FOG_VERTICAL_LIMIT, FOG_VERTICAL_LIMIT - 1);
}

static inline void fog_vertical_add(fog_vertical_t *v, const int16_t *acc) {
    v->sum[0] += (uint32_t)((int32_t)acc[0] + FOG_COUNT_OFFSET);
    v->sum[1] += (uint32_t)((int32_t)acc[1] + FOG_COUNT_OFFSET);
    v->sum[2] += (uint32_t)((int32_t)acc[2] + FOG_COUNT_OFFSET);
}

/* The average spans 2^4 hops. It spans fewer while there are fewer, because the very first sample
 * may be from mid-swing. */
static void fog_vertical_end_hop(fog_vertical_t *v) {
    uint8_t shift = 4U;
    if (v->hops < 16U) {
        shift = (v->hops < 2U) ? 0U : ((v->hops < 4U) ? 1U : ((v->hops < 8U) ? 2U : 3U));
        v->hops++;
    }
    for (uint8_t axis = 0U; axis < 3U; axis++) {
        /* The mask changes nothing. It shows the bound to an analyser. */
        const int32_t sum =
            (int32_t)(v->sum[axis] & 0x7FFFFFU) - (FOG_COUNT_OFFSET * (int32_t)FOG_HOP);
        const int32_t moved = v->gravity[axis] + (((sum * 16) - v->gravity[axis]) >> shift);
        v->gravity[axis] = fog_clamp(moved, -16 * FOG_HOP_SUM_LIMIT, 16 * FOG_HOP_SUM_LIMIT);
        v->sum[axis] = 0U;
    }
    fog_vertical_aim(v);
}
