/* One axis of the gyroscope. The sum and the extremes cover a block of steady samples. */
typedef struct {
    int32_t sum;
    int32_t bias_q6;
    int16_t least;
    int16_t most;
    int16_t last;
} fog_gyro_axis_t;

typedef struct {
    fog_gyro_axis_t axis[3];
    int32_t quaternion_q22[4];
    uint16_t block_samples;
} fog_attitude_t;
