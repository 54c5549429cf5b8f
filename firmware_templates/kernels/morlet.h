#define FOG_EPOCH_POINTS 64U /* Two hops of the grid. */

typedef struct {
    fog_svf_t noise[2];
    int32_t newest; /* The noise filter's last output. */
    fog_svf_t drift;
    int32_t points[FOG_EPOCH_POINTS]; /* The epoch, as a ring. */
} fog_morlet_axis_t;

typedef struct {
    fog_grid_t grid;
    fog_morlet_axis_t axes[3];
} fog_morlet_t;
