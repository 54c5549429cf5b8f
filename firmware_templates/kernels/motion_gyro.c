/* What the network is told of the rotation in each hop. Beside swing and turn, that is whether
 * the turn keeps its direction, how fast the rate changes, and the rhythm of the swing.
 *
 * Scaling: changes are in 2^-5 deg/s and saturate at 2^14. A hop adds at most 60 squares of 2^24.
 */
static FOG_OUTLINE void fog_rotation_add(fog_rotation_t *r, const int16_t *samples,
                                         uint16_t count) {
    int32_t sum = r->jitter_sum;
    for (size_t index = 0U; index < count; index++) {
        int32_t d[3];
        if (fog_steps_take(&r->steps, &samples[(index * FOG_CHANNELS) + 3U], FOG_GYRO_GAIN,
                           FOG_GYRO_SHIFT, d)) {
            sum = fog_with_step(sum, ((d[0] * d[0]) + (d[1] * d[1]) + (d[2] * d[2])) >> 4);
        }
    }
    r->jitter_sum = fog_as_energy(sum);
}

static FOG_OUTLINE void fog_rotation_read(fog_rotation_t *r, const fog_trees_gyro_t *t,
                                          fog_feature_t *f) {
    /* Over 8 hops, which is also the ratio of the two units. */
    r->turning = fog_in_filter_range((r->turning - (r->turning >> 3)) + t->along);
    const int32_t turning = fog_squarable(r->turning >> 3);
    f[FOG_F_HOP_SWING] = fog_input(t->swing.own);
    f[FOG_F_HOP_TURN] = fog_input(t->turn.own);
    f[FOG_F_HOP_TURNING] =
        fog_energy_input(turning * turning, FOG_RATE_FLOOR, FOG_RATE_FLOOR_LOG2_Q15);
    f[FOG_F_HOP_JITTER] =
        fog_energy_input(r->jitter_sum, FOG_JITTER_FLOOR, FOG_JITTER_FLOOR_LOG2_Q15);
    fog_rhythm(&r->across, t->across, FOG_SWING_RHYTHM_FLOOR, &f[FOG_F_HOP_SWING_LIKE_1]);
}

/* An ignored gyroscope counts as reading zero. */
static inline void fog_rotation_end_hop(fog_rotation_t *r, bool ignored) {
    r->jitter_sum = 0;
    if (ignored) {
        for (size_t axis = 0U; axis < 3U; axis++) {
            r->steps.last[axis] = 0;
        }
    }
}
