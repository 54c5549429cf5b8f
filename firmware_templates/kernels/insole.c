/* Force and centre of pressure from an insole's cells, and the features of the centre's path.
 *
 * Scaling: a cell below zero counts as zero. At most 4096 cells give a force below 2^27. A cell's
 * place is a uint16 in 10 um, so a moment is below 2^43, and below 2^53 in the centre's unit of
 * 10 nm. The centre is below 2^26, and its second difference within 2^27. */
#define FOG_CENTRE_PER_PLACE 1000U
#define FOG_CENTRE_PER_UM 100U
#define FOG_CENTRE_MAX 65535000 /* The farthest place. */

typedef struct {
    int32_t count;
    int32_t samples;
    int32_t length_um;
} fog_runs_t;

static uint32_t fog_cell_load(int16_t count) {
    return (count > 0) ? (uint32_t)count : 0U;
}

static FOG_OUTLINE uint32_t fog_insole_force(const int16_t *cells, uint16_t count) {
    uint32_t force = 0U;
    for (uint16_t cell = 0U; cell < count; cell++) {
        force += fog_cell_load(cells[cell]);
    }
    /* The mask changes nothing. It shows the bound to an analyser. */
    return force & 0x7FFFFFFU;
}

/* Zero for a foot in swing: one that bears less than 5% of the total. */
static int32_t fog_stance_force(uint32_t force, uint32_t total) {
    return ((force * (uint32_t)FOG_SWING_PARTS) < total) ? 0 : (int32_t)force;
}

/* One coordinate of the centre of pressure. Zero in swing. */
static FOG_OUTLINE int32_t fog_centre(const int16_t *cells, const FOG_ROM uint16_t *places,
                                      uint16_t count, int32_t force) {
    uint64_t centre = 0U;
    if (force > 0) {
        uint64_t moment = 0U;
        for (uint16_t cell = 0U; cell < count; cell++) {
            const uint32_t part = fog_cell_load(cells[cell]) * places[cell];
            moment += part;
        }
        centre = ((moment * FOG_CENTRE_PER_PLACE) + ((uint64_t)force / 2U)) / (uint64_t)force;
    }
    return (centre < (uint64_t)FOG_CENTRE_MAX) ? (int32_t)centre : FOG_CENTRE_MAX;
}

/* A window of one of the foot's rings, or of its first or second difference. A difference that
 * reaches into swing is zero, since the centre does not travel between two stances. */
static FOG_OUTLINE void fog_foot_window(const fog_foot_t *foot, const int32_t *ring,
                                        uint16_t oldest, uint8_t order, int32_t *x) {
    for (uint16_t n = 0U; n < (uint16_t)FOG_WINDOW; n++) {
        const uint16_t earlier = fog_slot(oldest, n);
        const uint16_t last = fog_slot(earlier, 1U);
        const uint16_t now = fog_slot(last, 1U);
        const bool stepped = (foot->force[now] > 0) && (foot->force[last] > 0);
        if (order == 0U) {
            x[n] = ring[now];
        } else if (order == 1U) {
            x[n] = stepped ? (ring[now] - ring[last]) : 0;
        } else {
            const int32_t bend = (ring[now] - ring[last]) - (ring[last] - ring[earlier]);
            x[n] = (stepped && (foot->force[earlier] > 0)) ? bend : 0;
        }
    }
}

static FOG_OUTLINE void fog_rescale_window(int32_t *x, int32_t mantissa, uint8_t shift) {
    for (uint16_t n = 0U; n < (uint16_t)FOG_WINDOW; n++) {
        x[n] = fog_rescaled(x[n], mantissa, shift);
    }
}

/* The runs of steps that lie below `least` or above `most`. */
static FOG_OUTLINE void fog_runs_outside(const int32_t *steps, int32_t least, int32_t most,
                                         fog_runs_t *runs) {
    uint16_t count = 0U;
    uint16_t samples = 0U;
    uint64_t length = FOG_CENTRE_PER_UM / 2U;
    bool running = false;
    for (uint16_t n = 0U; n < (uint16_t)FOG_WINDOW; n++) {
        const bool outside = (steps[n] < least) || (steps[n] > most);
        if (outside) {
            const int32_t size = fog_abs(steps[n]);
            if (!running) {
                count++;
            }
            samples++;
            length += (uint64_t)size;
        }
        running = outside;
    }
    runs->count = (int32_t)count;
    runs->samples = (int32_t)samples;
    runs->length_um = (int32_t)(uint32_t)(length / FOG_CENTRE_PER_UM);
}

/* How often the greater force changes feet. Equal forces leave it where it was. */
static int32_t fog_weight_shifts(const fog_foot_t *one, const fog_foot_t *other, uint16_t oldest) {
    int32_t shifts = 0;
    int32_t side = 0;
    for (uint16_t n = 0U; n < (uint16_t)FOG_WINDOW; n++) {
        const uint16_t now = fog_slot(oldest, (uint16_t)(n + 2U));
        if (one->force[now] != other->force[now]) {
            const int32_t heavier = (one->force[now] > other->force[now]) ? 1 : -1;
            if (heavier == -side) {
                shifts++;
            }
            side = heavier;
        }
    }
    return shifts;
}
