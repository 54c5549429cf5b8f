/* The trees' features, and the network's verdict as one more. The gyroscope counts as reading zero
 * while the leg rests and for FOG_WAKE_HOPS after, so firmware may switch it off for that time. */
static void fog_recurrent_gyro_add(fog_recurrent_gyro_t *r, const int16_t *samples,
                                   uint16_t count) {
    fog_rest_add(&r->rest, samples, count);
    fog_trees_add(&r->bands.acc, samples, count);
    fog_motion_add(&r->motion, r->bands.acc.up_q13, samples, count);
    if (r->ignored_hops == 0U) {
        fog_trees_rates_add(&r->bands, samples, count);
        fog_rotation_add(&r->rotation, samples, count);
    }
}

static inline bool fog_recurrent_gyro_resting(const fog_recurrent_gyro_t *r) {
    return fog_at_rest(&r->rest);
}

static void fog_recurrent_gyro_read(fog_recurrent_gyro_t *r, fog_feature_t *f) {
    fog_rest_end_hop(&r->rest);
    fog_trees_gyro_read(&r->bands, f);
    if (fog_recurrent_gyro_resting(r)) {
        f[FOG_F_RESTING] = 1;
        fog_network_skip(f);
        /* The hop in which it wakes is one more. */
        r->ignored_hops = (uint8_t)FOG_WAKE_HOPS + 1U;
    } else {
        f[FOG_F_RESTING] = 0;
        fog_motion_read(&r->motion, &r->bands.acc, f);
        fog_rotation_read(&r->rotation, &r->bands, f);
        f[FOG_F_NETWORK] = fog_network_step(&r->network, &f[FOG_F_HOP_STEP]);
        if (r->ignored_hops > 0U) {
            r->ignored_hops--;
        }
    }
    fog_motion_end_hop(&r->motion);
    fog_rotation_end_hop(&r->rotation, r->ignored_hops > 0U);
}
