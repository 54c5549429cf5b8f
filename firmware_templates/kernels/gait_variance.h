/* A sensor's three axes, over this hop and the last. */
typedef struct {
    uint64_t squares;
    uint64_t last_squares;
    int32_t sum[3];
    int32_t last_sum[3];
} fog_window_t;

typedef struct {
    fog_window_t foot_acc;
    fog_window_t foot_gyro;
    fog_window_t thigh_gyro;
    fog_thigh_t thigh;
    bool started;
} fog_energies_t;
