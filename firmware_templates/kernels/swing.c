/* Cuts strides with the gyroscope. A swing is a forward rotation of some size; the stride ends at
 * the calmest moment of the stance after it.
 *
 * Scaling: nothing is rounded, so the cuts are exactly those of the float reference. The pitch rate
 * is below 2^24. The angle saturates at 90 degrees, which the generator keeps below 2^29. The
 * unrest is a sum of at most 64 terms below 2^17. Every count of samples saturates. */
#define FOG_UNREST_MAX INT32_C(0x7FFFFF)

/* Returns this sample's part of the unrest. */
static int32_t fog_swing_measure(fog_swing_t *s, const int16_t *gyro) {
    const int32_t x = gyro[0];
    const int32_t y = gyro[1];
    const int32_t z = gyro[2];
    const int32_t size = fog_abs(x) + fog_abs(y) + fog_abs(z);
    const uint8_t slot = (s->slot < (uint8_t)FOG_CALM_SAMPLES) ? s->slot : (uint8_t)0U;
    s->unrest = fog_clamp((s->unrest - s->recent[slot]) + size, 0, FOG_UNREST_MAX);
    s->recent[slot] = size;
    s->slot = (uint8_t)(slot + 1U);
    if (s->slot == (uint8_t)FOG_CALM_SAMPLES) {
        s->filled = true;
    }
    s->pitch = (x * FOG_AXIS_X_Q7) + (y * FOG_AXIS_Y_Q7) + (z * FOG_AXIS_Z_Q7);
    s->since_landing = fog_count_up(s->since_landing);
    s->since_start = fog_count_up(s->since_start);
    s->since_mark = fog_count_up(s->since_mark);
    return size;
}

/* Follows the forward rotation. Returns whether it is still going on. */
static bool fog_swing_follow(fog_swing_t *s) {
    const bool forward = s->pitch > FOG_FORWARD_RATE;
    if (forward) {
        /* The leg wobbles as it lands, and more so after a big swing. For two swing times, a
         * new swing must therefore reach an eighth of the last. */
        const bool settling = (int32_t)s->since_landing < (2 * (int32_t)s->last_swing_samples);
        s->angle = fog_clamp(s->angle + s->pitch, 0, FOG_FULL_SWING);
        s->swing_samples = fog_count_up(s->swing_samples);
        s->swinging = s->swinging || ((s->angle > FOG_LEAST_SWING) &&
                                      (!settling || (s->angle > (s->last_angle >> 3))));
    } else {
        if (s->swinging) {
            s->last_angle = s->angle;
            s->last_swing_samples = (uint16_t)fog_clamp(s->swing_samples, 0, FOG_LONGEST_SWING);
            s->since_landing = 0U;
            s->landed = true;
            s->swinging = false;
        }
        s->angle = 0;
        s->swing_samples = 0U;
    }
    return forward;
}

/* Takes one gyroscope sample, and returns FOG_STRIDE_* flags. */
static uint8_t fog_swing_step(fog_swing_t *s, const int16_t *gyro) {
    uint8_t events = 0U;
    const int32_t size = fog_swing_measure(s, gyro);
    const bool forward = fog_swing_follow(s);
    /* The foot is flat from about 0.5 to 1.4 swing times after it lands, at any cadence. The
     * stance is counted in tenths, to compare with 5 and 14. */
    const int32_t stance = 10 * (int32_t)s->since_landing;
    const int32_t swing = s->last_swing_samples;
    if (s->marked && (s->swinging || (stance > (14 * swing)))) {
        events = FOG_STRIDE_ENDED;
        s->since_start = s->since_mark;
        s->landed = false;
        s->marked = false;
    }
    if (s->landed) {
        const bool calmer = s->unrest < s->least_unrest;
        if (!s->swinging && (stance >= (5 * swing)) && (calmer || !s->marked)) {
            events |= FOG_STRIDE_MARK;
            s->least_unrest = s->unrest;
            s->since_mark = 0U;
            s->marked = true;
        }
    } else if (s->filled && !forward) {
        const bool stale = (int32_t)s->since_start > FOG_STALE_START;
        /* The unrest lags, and alone it would put the start after the heel has begun to lift. */
        const int32_t newest = size * FOG_CALM_SAMPLES;
        const int32_t level = (newest > s->unrest) ? newest : s->unrest;
        if (stale || (level < s->least_unrest) || (level <= FOG_RESTING)) {
            events |= FOG_STRIDE_START;
            s->least_unrest = s->unrest;
            s->since_start = 0U;
        }
    } else {
        /* In mid-swing. */
    }
    return events;
}

static void fog_swing_init(fog_swing_t *s) {
    /* A stride that is under way at the first sample has no start, and so no length. */
    s->least_unrest = FOG_FIRST_START;
}
