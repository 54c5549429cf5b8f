/* Steps as the odometer cuts and measures them, from one mid-stance to the next. */
static inline void fog_steps_init(fog_steps_t *s) {
    fog_swing_init(&s->swing);
    fog_odometer_init(&s->odometer);
}

/* Returns whether a step has been measured, and gives the pitch rate in Q7 counts. */
static inline bool fog_steps_add(fog_steps_t *s, const fog_energies_t *e, const int16_t *sample,
                                 int32_t *pitch) {
    const uint8_t events = fog_swing_step(&s->swing, &sample[3]);
    (void)e;
    *pitch = s->swing.pitch;
    return fog_odometer_step(&s->odometer, sample, events);
}

/* How many samples ago the step that has just been measured landed. */
static inline uint16_t fog_steps_lag(const fog_steps_t *s) {
    return s->swing.since_landing;
}

/* In 1/4 mm. */
static inline int16_t fog_steps_length(const fog_steps_t *s) {
    return fog_odometer_length(&s->odometer);
}
