/* The freezing-of-gait criterion: FOGC = C Lmin / (Cmax (L + Lmin)), from each stride's cadence C
 * and length L. When the swings stop coming it rises to that of a stride of no length; the activity
 * then tells a stuck leg from one that stands.
 *
 * Scaling: the cadence is in Q16 strides a second and saturates at Cmax = 5. Lengths are in 1/16
 * mm, so Lmin is 800, and the criterion's numerator is below 2^25. Activity is in 1/16 deg/s. */
#define FOG_CADENCE_MAX_Q16 INT32_C(327680)
#define FOG_LEAST_LENGTH 800
/* No pitch rate reaches this: see the swing's scaling. */
#define FOG_PITCH_LIMIT INT32_C(0x1000000)

static void fog_stride_start_hop(fog_stride_t *s) {
    s->least_pitch = FOG_PITCH_LIMIT;
    s->most_pitch = -FOG_PITCH_LIMIT;
}

static void fog_stride_init(fog_stride_t *s) {
    fog_swing_init(&s->swing);
    fog_odometer_init(&s->odometer);
    fog_stride_start_hop(s);
    s->age = FOG_LONG_AGO;
}

static void fog_stride_judge(fog_stride_t *s) {
    const int32_t duration = fog_clamp(s->marked_duration, 1, INT16_MAX);
    const int32_t cadence_q16 = fog_clamp(FOG_RATE_Q16 / duration, 0, FOG_CADENCE_MAX_Q16);
    const int32_t divisor = fog_clamp(s->odometer.length, 0, FOG_WAY_LIMIT) + FOG_LEAST_LENGTH;
    /* Lmin / Cmax, and a half to go from Q16 to Q15. */
    const int32_t numerator = cadence_q16 * (FOG_LEAST_LENGTH / 5 / 2);
    s->fogc_q15 = (int16_t)fog_clamp((numerator + (divisor / 2)) / divisor, 0, INT16_MAX);
    s->cadence_q12 = (int16_t)((cadence_q16 + 8) >> 4);
    s->duration = (uint16_t)duration;
    s->age = s->swing.since_mark;
}

static void fog_stride_add(fog_stride_t *s, const int16_t *samples, uint16_t count) {
    /*@ loop unroll 0; */
    for (size_t index = 0U; index < count; index++) {
        const int16_t *const sample = &samples[index * FOG_CHANNELS];
        const fog_swing_t *const swing = &s->swing;
        const uint8_t events = fog_swing_step(&s->swing, &sample[3]);
        s->age = fog_count_up(s->age);
        if (s->stalled && swing->swinging) {
            s->fogc_q15 = 0;
        }
        if (fog_odometer_step(&s->odometer, sample, events)) {
            fog_stride_judge(s);
        }
        if ((events & FOG_STRIDE_MARK) != 0U) {
            /* A stride takes up where the last one ended, unless the leg paused in between. */
            const bool paused = ((int32_t)s->age - (int32_t)swing->since_start) > FOG_PAUSE;
            s->marked_duration = paused ? swing->since_start : s->age;
        }
        s->stalled = !swing->swinging && ((int32_t)swing->since_landing > FOG_OVERDUE);
        s->least_pitch = (swing->pitch < s->least_pitch) ? swing->pitch : s->least_pitch;
        s->most_pitch = (swing->pitch > s->most_pitch) ? swing->pitch : s->most_pitch;
    }
}

static void fog_stride_read(fog_stride_t *s, fog_feature_t *features) {
    const uint8_t hop = (s->hop < (uint8_t)FOG_ACTIVITY_HOPS) ? s->hop : (uint8_t)0U;
    /* Rounded to the nearest: a stir that is one count off could close the gate for five hops. */
    const int32_t twice = fog_scale(s->most_pitch - s->least_pitch, FOG_STIR_Q15, FOG_STIR_SHIFT);
    s->stir[hop] = (int16_t)((fog_clamp(twice, 0, (2 * (int32_t)INT16_MAX) - 1) + 1) >> 1);
    s->hop = (uint8_t)(hop + 1U);
    fog_stride_start_hop(s);
    int16_t activity = INT16_MAX;
    for (uint8_t i = 0U; i < (uint8_t)FOG_ACTIVITY_HOPS; i++) {
        activity = (s->stir[i] < activity) ? s->stir[i] : activity;
    }
    features[FOG_F_FOGC] =
        (int16_t)fog_clamp(s->fogc_q15, s->stalled ? FOG_STALLED_Q15 : 0, INT16_MAX);
    features[FOG_F_ACTIVITY] = activity;
    features[FOG_F_LENGTH] = fog_odometer_length(&s->odometer);
    features[FOG_F_CADENCE] = s->cadence_q12;
    features[FOG_F_DURATION] = (int16_t)s->duration;
    features[FOG_F_AGE] = (int16_t)s->age;
}
