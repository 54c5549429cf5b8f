/* What a high-pass filter takes off its signal. */
typedef struct {
    int32_t level;
    uint16_t remainder; /* Of the shift that moves the level, so that none of it is lost. */
} fog_baseline_t;

/* One filtered axis of the foot, over the last two hops. */
typedef struct {
    uint64_t energy;
    fog_baseline_t baseline;
    int32_t recent[FOG_WINDOW];
} fog_foot_axis_t;

typedef struct {
    fog_foot_axis_t foot_acc;
    fog_foot_axis_t foot_gyro;
    uint64_t thigh_squares;
    uint64_t last_thigh_squares;
    fog_thigh_t thigh;
    fog_baseline_t thigh_baseline[3];
    int32_t forward; /* The latest filtered acceleration, in Q11 counts. */
    int32_t pitch;   /* The latest rate of forward swing, unfiltered, in Q7 counts. */
    uint8_t slot;
    bool started;
    bool stirs;
} fog_energies_t;
