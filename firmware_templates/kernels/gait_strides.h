typedef struct {
    fog_swing_t swing;
    fog_odometer_t odometer;
} fog_steps_t;
