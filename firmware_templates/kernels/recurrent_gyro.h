typedef struct {
    fog_rest_t rest;
    uint8_t ignored_hops; /* How many more hops go without the gyroscope. */
    fog_trees_gyro_t bands;
    fog_motion_t motion;
    fog_rotation_t rotation;
    fog_network_t network;
} fog_recurrent_gyro_t;
