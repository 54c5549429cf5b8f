typedef struct {
    fog_steps_t steps;
    int32_t jitter_sum;
    int32_t turning; /* The rate about gravity with its sign, averaged, in 2^-8 deg/s. */
    fog_past_t across;
} fog_rotation_t;
