/* The length of a stride. Integrating twice, with the velocity's drift taken out in proportion to
 * time, gives (v0 + v1) T / 2 plus the integral of (T / 2 - t) a. Gravity drops out of that, so the
 * tilt need not be known. With the foot down the sensor turns about the ankle, which gives v0 and
 * v1.
 *
 * Scaling: an acceleration is the sum of two samples, in counts shifted down by FOG_ACC_SHIFT, and
 * fits 18 bits. A span has at most 2^11 samples, so its sum fits 29. The moment saturates at
 * 2^29, which the generator makes 8 m or more. Lengths are in 1/16 mm and saturate at 2^17, which
 * is 8 m too. Velocities are in 1/16 mm/s. A vector is scaled down to 2^14 before its parts are
 * multiplied. */
#define FOG_MOMENT_MAX INT32_C(0x1FFFFFFF)
#define FOG_WAY_LIMIT INT32_C(0x20000)

static inline int32_t fog_clamp_to_q14(int32_t x) {
    return fog_clamp(x, 1 - FOG_ONE_Q14, FOG_ONE_Q14 - 1);
}

static void fog_odometer_init(fog_odometer_t *o) {
    fog_attitude_reset(&o->attitude);
    o->span[0].samples = (uint16_t)FOG_LONGEST_SPAN + 1U;
}

static inline void fog_span_add(fog_span_t *span, const int32_t *acc) {
    const uint16_t samples = span->samples;
    if (samples <= (uint16_t)FOG_LONGEST_SPAN) {
        FOG_UNROLLED
        for (size_t i = 0U; i < 3U; i++) {
            fog_span_axis_t *const axis = &span->axis[i];
            const int32_t moment = axis->moment + (axis->sum - ((int32_t)samples * acc[i]));
            axis->moment = fog_clamp(moment, -FOG_MOMENT_MAX, FOG_MOMENT_MAX);
            axis->sum = FOG_SATURATE(axis->sum + acc[i], 29);
        }
        span->samples = (uint16_t)(samples + 1U);
    }
}

/* On the sensor's own axes, which are the fixed frame just after a reset. */
static inline void fog_span_start(fog_span_t *span, const fog_attitude_t *a, const int16_t *gyro) {
    const int32_t x = gyro[0] - ((a->axis[0].bias_q6 + 32) >> 6);
    const int32_t y = gyro[1] - ((a->axis[1].bias_q6 + 32) >> 6);
    const int32_t z = gyro[2] - ((a->axis[2].bias_q6 + 32) >> 6);
    int32_t crossed[3];
    crossed[0] = (y * fog_lever[2]) - (z * fog_lever[1]);
    crossed[1] = (z * fog_lever[0]) - (x * fog_lever[2]);
    crossed[2] = (x * fog_lever[1]) - (y * fog_lever[0]);
    FOG_UNROLLED
    for (size_t i = 0U; i < 3U; i++) {
        const int32_t speed = fog_scale(crossed[i], FOG_SPEED_Q15, FOG_SPEED_SHIFT);
        span->axis[i].start_velocity = fog_clamp(speed, -INT16_MAX, INT16_MAX);
        span->axis[i].sum = 0;
        span->axis[i].moment = 0;
        span->axis[i].start_lever = fog_lever[i];
    }
    span->samples = 0U;
}

/* Takes a span that has just started into the fixed frame. */
static void fog_span_rotate(fog_span_t *span, const fog_attitude_t *a) {
    int16_t velocity[3];
    int16_t lever[3];
    FOG_UNROLLED
    for (size_t i = 0U; i < 3U; i++) {
        velocity[i] = (int16_t)fog_clamp(span->axis[i].start_velocity, INT16_MIN, INT16_MAX);
        lever[i] = fog_lever[i];
    }
    FOG_UNROLLED
    for (size_t i = 0U; i < 3U; i++) {
        span->axis[i].start_velocity = fog_attitude_rotate(a, i, velocity);
        span->axis[i].start_lever = fog_attitude_rotate(a, i, lever);
    }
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

/* Notes how far the ankle went from the start of one span to that of the next. Most marks give way
 * to a calmer one, so the length is left until the stride ends. */
static void fog_odometer_mark(fog_odometer_t *o, const fog_span_t *span, const fog_span_t *next) {
    const int32_t samples = fog_clamp(span->samples, 0, FOG_LONGEST_SPAN);
    FOG_UNROLLED
    for (size_t i = 0U; i < 3U; i++) {
        const fog_span_axis_t *const from = &span->axis[i];
        const int32_t coast = (from->start_velocity + next->axis[i].start_velocity) * samples;
        /* The 1 gives back what the two scalings round away. */
        const int32_t way = fog_scale(from->moment, FOG_WAY_Q15, FOG_WAY_SHIFT) +
                            fog_scale(coast, FOG_COAST_Q15, FOG_COAST_SHIFT) + 1 +
                            (from->start_lever - next->axis[i].start_lever);
        o->marked_way[i] = fog_clamp(way, -FOG_WAY_LIMIT, FOG_WAY_LIMIT);
        o->marked_up[i] = from->sum;
    }
    o->marked = true;
    o->measurable = samples == (int32_t)span->samples;
}

static inline void fog_odometer_integrate(fog_odometer_t *o, const int16_t *sample) {
    int32_t acc[3];
    fog_attitude_turn(&o->attitude, &sample[3]);
    FOG_UNROLLED
    for (size_t i = 0U; i < 3U; i++) {
        const int32_t now = fog_attitude_rotate(&o->attitude, i, sample);
        const int32_t both = (now + o->last_acc[i]) >> FOG_ACC_SHIFT;
        acc[i] = FOG_SATURATE(both, 18);
        o->last_acc[i] = now;
    }
    fog_span_add(&o->span[o->current & 1U], acc);
    if (o->marked) {
        fog_span_add(&o->span[(o->current ^ 1U) & 1U], acc);
    }
}

/* Takes a sample and its FOG_STRIDE_* flags. Returns whether there is a new `length`. */
static bool fog_odometer_step(fog_odometer_t *o, const int16_t *sample, uint8_t events) {
    bool measured = false;
    /* A start would throw this work away. */
    if ((events & FOG_STRIDE_START) == 0U) {
        fog_odometer_integrate(o, sample);
    }
    fog_attitude_learn_bias(&o->attitude, &sample[3]);
    if ((events & FOG_STRIDE_ENDED) != 0U) {
        measured = o->measurable;
        if (measured) {
            o->length = fog_level_length(o->marked_way, o->marked_up);
        }
        o->current ^= 1U;
        o->marked = false;
    }
    if ((events & FOG_STRIDE_MARK) != 0U) {
        fog_span_t *const next = &o->span[(o->current ^ 1U) & 1U];
        fog_span_start(next, &o->attitude, &sample[3]);
        fog_span_rotate(next, &o->attitude);
        fog_odometer_mark(o, &o->span[o->current & 1U], next);
    }
    if ((events & FOG_STRIDE_START) != 0U) {
        fog_attitude_reset(&o->attitude);
        o->last_acc[0] = sample[0];
        o->last_acc[1] = sample[1];
        o->last_acc[2] = sample[2];
        fog_span_start(&o->span[o->current & 1U], &o->attitude, &sample[3]);
    }
    return measured;
}

/* The last stride's length, in 1/4 mm. */
static int16_t fog_odometer_length(const fog_odometer_t *o) {
    return (int16_t)fog_clamp((o->length + 2) >> 2, 0, INT16_MAX);
}
