#define FOG_SECTIONS 5U /* The filter's order. */
#define FOG_HAAR_LEVELS 5U
#define FOG_WINDOW_HOPS 8U

typedef struct {
    fog_svf_t sections[FOG_SECTIONS];
    int32_t newest;                    /* The filter's last output. */
    int32_t unpaired[FOG_HAAR_LEVELS]; /* At each Haar level, a sum that waits for its neighbour. */
    uint32_t details[FOG_WINDOW_HOPS]; /* The summed sizes of each hop's detail coefficients. */
} fog_wavelet_band_t;

typedef struct {
    fog_vertical_t vertical;
    int32_t first; /* Taken off every sample, so that gravity does not ring the filters. */
    fog_grid_t grid;
    uint8_t block;
    fog_wavelet_band_t bands[2]; /* Locomotor, then freeze. */
} fog_wavelet_t;
