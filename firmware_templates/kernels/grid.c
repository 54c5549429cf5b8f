/* Lays 32 even points over every hop, so that a transform is the same at any sample rate.
 * Call fog_grid_advance for each sample, then take values for as long as fog_grid_due holds.
 *
 * Scaling: a value lies between two samples of any unit, which must be within 2^29. */
#define FOG_GRID_POINTS 32U
#define FOG_GRID_LAST_PLACE ((2U * FOG_GRID_POINTS) - 1U)

static inline void fog_grid_advance(fog_grid_t *grid) {
    grid->lead = (uint16_t)(grid->lead + FOG_GRID_POINTS);
}

static inline bool fog_grid_due(fog_grid_t *grid) {
    const bool due = grid->lead >= FOG_HOP;
    if (due) {
        grid->lead = (uint16_t)(grid->lead - FOG_HOP);
        grid->point = (uint8_t)((grid->point + 1U) & FOG_GRID_LAST_PLACE);
    }
    return due;
}

/* The place of the point that is due: 0 to 31 in one hop, and 32 to 63 in the next. */
static inline uint8_t fog_grid_place(const fog_grid_t *grid) {
    return (uint8_t)((grid->point + FOG_GRID_LAST_PLACE) & FOG_GRID_LAST_PLACE);
}

static inline int32_t fog_grid_value(const fog_grid_t *grid, int32_t earlier, int32_t newest) {
    /* How far the point lies before the newest sample, in 32nds of a sample. One is 1024 in Q15. */
    const uint16_t back = grid->lead & (FOG_GRID_POINTS - 1U);
    return newest - fog_mul_q15(newest - earlier, (int32_t)back * 1024);
}
