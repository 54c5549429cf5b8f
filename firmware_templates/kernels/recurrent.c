/* The trees' features, and the network's verdict as one more. */
static void fog_recurrent_add(fog_recurrent_t *r, const int16_t *samples, uint16_t count) {
    fog_rest_add(&r->rest, samples, count);
    fog_trees_add(&r->bands, samples, count);
    fog_motion_add(&r->motion, r->bands.up_q13, samples, count);
}

static inline bool fog_recurrent_resting(const fog_recurrent_t *r) {
    return fog_at_rest(&r->rest);
}

static void fog_recurrent_read(fog_recurrent_t *r, fog_feature_t *f) {
    fog_rest_end_hop(&r->rest);
    fog_trees_read(&r->bands, f);
    if (fog_recurrent_resting(r)) {
        f[FOG_F_RESTING] = 1;
        fog_network_skip(f);
    } else {
        f[FOG_F_RESTING] = 0;
        fog_motion_read(&r->motion, &r->bands, f);
        f[FOG_F_NETWORK] = fog_network_step(&r->network, &f[FOG_F_HOP_STEP]);
    }
    fog_motion_end_hop(&r->motion);
}
