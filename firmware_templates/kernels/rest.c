/* The leg is at rest after FOG_REST_HOPS hops in which no sample lay further than FOG_REST_RADIUS
 * from where its hop began. The rule is in whole counts, so that the float reference rests and
 * wakes at the very same hops.
 *
 * Scaling: distances saturate at 2^14, so three squares fit 30 bits. */
static inline void fog_rest_add(fog_rest_t *rest, const int16_t *samples, uint16_t count) {
    const int16_t *const newest = &samples[((size_t)count - 1U) * FOG_CHANNELS];
    for (size_t index = 0U; (index < count) && !rest->moved; index++) {
        int32_t squared = 0;
        for (size_t axis = 0U; axis < 3U; axis++) {
            const int32_t x = samples[(index * FOG_CHANNELS) + axis];
            const int32_t away = fog_squarable(x - rest->anchor[axis]);
            squared += away * away;
        }
        rest->moved = squared > ((int32_t)FOG_REST_RADIUS * FOG_REST_RADIUS);
    }
    for (size_t axis = 0U; axis < 3U; axis++) {
        rest->newest[axis] = newest[axis];
    }
}

static inline bool fog_at_rest(const fog_rest_t *rest) {
    return rest->still_hops >= (uint8_t)FOG_REST_HOPS;
}

static inline void fog_rest_end_hop(fog_rest_t *rest) {
    if (rest->moved) {
        rest->still_hops = 0U;
    } else if (!fog_at_rest(rest)) {
        rest->still_hops++;
    } else {
        /* It goes on resting. */
    }
    rest->moved = false;
    for (size_t axis = 0U; axis < 3U; axis++) {
        rest->anchor[axis] = rest->newest[axis];
    }
}
