/* The length of a stride. Integrating twice, with the velocity's drift taken out in proportion to
 * time, gives (v0 + v1) T / 2 plus the integral of (T / 2 - t) a. Gravity drops out of that, so the
 * tilt need not be known. With the foot down the sensor turns about the ankle, which gives v0 and
 * v1.
 *
 * Scaling: an acceleration is the sum of two samples, in counts shifted down by FOG_ACC_SHIFT, and
 * fits 18 bits. A span has at most 2^11 samples, so its sum fits 29. The moment saturates at
 * 2^29, which the generator makes 8 m or more. Lengths are in 1/16 mm and saturate at 2^17, which
 * is 8 m too. Velocities are in 1/16 mm/s. */
#define FOG_MOMENT_MAX INT32_C(0x1FFFFFFF)
#define FOG_WAY_LIMIT INT32_C(0x20000)

static void fog_odometer_init(fog_odometer_t *o) {
    fog_attitude_reset(&o->attitude);
    o->span[0].samples = (uint16_t)FOG_LONGEST_SPAN + 1U;
}

static inline void fog_span_add(fog_span_t *span, const int32_t *acc) {
    const uint16_t samples = span->samples;
    if (samples <= (uint16_t)FOG_LONGEST_SPAN) {
        FOG_UNROLLED
        for (size_t i = 0U; i < 3U; i++) {
            const int32_t moment = span->moment[i] + (span->sum[i] - ((int32_t)samples * acc[i]));
            span->moment[i] = fog_clamp(moment, -FOG_MOMENT_MAX, FOG_MOMENT_MAX);
            span->sum[i] = FOG_SATURATE(span->sum[i] + acc[i], 29);
        }
        span->samples = (uint16_t)(samples + 1U);
    }
}

/* These two have no loop, or the compiler would call libc, which a bare target may lack. */
static inline void fog_copy_three(int32_t *to, const int32_t *from) {
    to[0] = from[0];
    to[1] = from[1];
    to[2] = from[2];
}

static inline void fog_clear_three(int32_t *vector) {
    vector[0] = 0;
    vector[1] = 0;
    vector[2] = 0;
}

/* Most starts and marks give way to a calmer one, so this only notes what a length will need. */
static inline void fog_span_start(fog_odometer_t *o, size_t which, const int16_t *gyro) {
    fog_copy_three(o->stance[which].quaternion_q22, o->attitude.quaternion_q22);
    o->stance[which].quaternion_q22[3] = o->attitude.quaternion_q22[3];
    FOG_UNROLLED
    for (size_t i = 0U; i < 3U; i++) {
        o->stance[which].rate[i] = gyro[i] - ((o->attitude.axis[i].bias_q6 + 32) >> 6);
    }
    fog_clear_three(o->span[which].sum);
    fog_clear_three(o->span[which].moment);
    o->span[which].samples = 0U;
}

/* The sensor's velocity about the ankle, and its lever from there, in the fixed frame. */
static FOG_OUTLINE void fog_about_ankle(const fog_stance_t *stance, int32_t *velocity,
                                        int32_t *lever) {
    const int32_t *const rate = stance->rate;
    int32_t crossed[3];
    int16_t own_velocity[3];
    int16_t own_lever[3];
    int32_t matrix_q14[9];
    crossed[0] = (rate[1] * fog_lever[2]) - (rate[2] * fog_lever[1]);
    crossed[1] = (rate[2] * fog_lever[0]) - (rate[0] * fog_lever[2]);
    crossed[2] = (rate[0] * fog_lever[1]) - (rate[1] * fog_lever[0]);
    FOG_UNROLLED
    for (size_t i = 0U; i < 3U; i++) {
        const int32_t speed = fog_scale(crossed[i], FOG_SPEED_Q15, FOG_SPEED_SHIFT);
        own_velocity[i] = (int16_t)fog_clamp(speed, -INT16_MAX, INT16_MAX);
    }
    own_lever[0] = fog_lever[0];
    own_lever[1] = fog_lever[1];
    own_lever[2] = fog_lever[2];
    fog_matrix_of(stance->quaternion_q22, matrix_q14);
    fog_rotate(matrix_q14, own_velocity, velocity);
    fog_rotate(matrix_q14, own_lever, lever);
}

/* How far the ankle went over the ground between two stances. Spoils the span. */
static FOG_OUTLINE int32_t fog_span_length(fog_span_t *span, const fog_stance_t *from,
                                           const fog_stance_t *to) {
    const int32_t samples = fog_clamp(span->samples, 0, FOG_LONGEST_SPAN);
    int32_t velocity[2][3];
    int32_t lever[2][3];
    int32_t way[3];
    fog_about_ankle(from, velocity[0], lever[0]);
    fog_about_ankle(to, velocity[1], lever[1]);
    for (size_t i = 0U; i < 3U; i++) {
        const int32_t coast = (velocity[0][i] + velocity[1][i]) * samples;
        /* The 1 gives back what the two scalings round away. */
        const int32_t whole = fog_scale(span->moment[i], FOG_WAY_Q15, FOG_WAY_SHIFT) +
                              fog_scale(coast, FOG_COAST_Q15, FOG_COAST_SHIFT) + 1 +
                              (lever[0][i] - lever[1][i]);
        way[i] = fog_clamp(whole, -FOG_WAY_LIMIT, FOG_WAY_LIMIT);
    }
    return fog_level_length(way, span->sum);
}

static inline void fog_odometer_integrate(fog_odometer_t *o, const int16_t *sample) {
    int32_t matrix_q14[9];
    int32_t acc[3];
    fog_attitude_turn(&o->attitude, &sample[3]);
    fog_matrix_of(o->attitude.quaternion_q22, matrix_q14);
    FOG_UNROLLED
    for (size_t i = 0U; i < 3U; i++) {
        const int32_t now = fog_rotated(matrix_q14, i, sample);
        acc[i] = FOG_SATURATE((now + o->last_acc[i]) >> FOG_ACC_SHIFT, 18);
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
        const fog_stance_t *const start = &o->stance[o->current & 1U];
        o->current ^= 1U;
        o->marked = false;
        measured = o->to_mark.samples <= (uint16_t)FOG_LONGEST_SPAN;
        if (measured) {
            o->length = fog_span_length(&o->to_mark, start, &o->stance[o->current & 1U]);
        }
    }
    if ((events & FOG_STRIDE_MARK) != 0U) {
        const fog_span_t *const span = &o->span[o->current & 1U];
        fog_copy_three(o->to_mark.sum, span->sum);
        fog_copy_three(o->to_mark.moment, span->moment);
        o->to_mark.samples = span->samples;
        o->marked = true;
        fog_span_start(o, (o->current ^ 1U) & 1U, &sample[3]);
    }
    if ((events & FOG_STRIDE_START) != 0U) {
        fog_attitude_reset(&o->attitude);
        o->last_acc[0] = sample[0];
        o->last_acc[1] = sample[1];
        o->last_acc[2] = sample[2];
        fog_span_start(o, o->current & 1U, &sample[3]);
    }
    return measured;
}

/* The last stride's length, in 1/4 mm. */
static int16_t fog_odometer_length(const fog_odometer_t *o) {
    return (int16_t)fog_clamp((o->length + 2) >> 2, 0, INT16_MAX);
}
