/* Steps as in section II.D of Djuric-Jovicic et al.: a movement lasts while the foot's energy is
 * above its threshold, and its displacement is the forward acceleration integrated twice.
 *
 * Scaling: the acceleration is below 2^29, and at most 2^10 samples count. So the speed is below
 * 2^39 and the way below 2^49, and neither reaches FOG_WAY_LIMIT. The length saturates at 8 m. */
#define FOG_WAY_LIMIT (INT64_C(0x2000000000000))

static inline int64_t fog_within_way_limit(int64_t x) {
    const int64_t raised = (x < -FOG_WAY_LIMIT) ? -FOG_WAY_LIMIT : x;
    return (raised > FOG_WAY_LIMIT) ? FOG_WAY_LIMIT : raised;
}

static void fog_steps_init(fog_steps_t *s) {
    s->speed = 0;
    s->way = 0;
    s->samples = 0U;
}

static int16_t fog_displacement(int64_t way) {
    const uint64_t size = (uint64_t)((way < 0) ? -way : way) >> FOG_COARSE_WAY_SHIFT;
    /* The generator makes 2^30 of these far more than 8 m. */
    const int32_t coarse = (size < UINT32_C(0x40000000)) ? (int32_t)size : INT32_C(0x40000000);
    const int32_t length = fog_scale(coarse, FOG_DISPLACEMENT_Q15, FOG_DISPLACEMENT_SHIFT);
    return (int16_t)fog_clamp(length, 0, INT16_MAX);
}

/* Returns whether a step has been measured, and gives the pitch rate in Q7 counts. */
static bool fog_steps_add(fog_steps_t *s, const fog_energies_t *e, const int16_t *sample,
                          int32_t *pitch) {
    const bool ended = !e->stirs && (s->samples > 0U);
    (void)sample;
    *pitch = e->pitch;
    if (e->stirs && (s->samples < (uint16_t)FOG_LONGEST_SPAN)) {
        s->speed = fog_within_way_limit(s->speed) + e->forward;
        s->way = fog_within_way_limit(s->way) + s->speed;
        s->samples++;
    }
    if (ended) {
        s->length = fog_displacement(fog_within_way_limit(s->way));
        fog_steps_init(s);
    }
    return ended;
}

/* A movement is seen to be over once it has left the energy's window. */
static inline uint16_t fog_steps_lag(const fog_steps_t *s) {
    (void)s;
    return (uint16_t)FOG_WINDOW;
}

static inline int16_t fog_steps_length(const fog_steps_t *s) {
    return s->length;
}
