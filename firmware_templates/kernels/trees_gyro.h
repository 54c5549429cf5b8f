typedef struct {
    fog_trees_t acc;
    int32_t sum[3];    /* This hop's gyroscope counts. */
    int16_t along;     /* The last hop's rate about gravity... */
    int16_t across[3]; /* ...and across it, in 2^-5 deg/s. */
    fog_level_t swing;
    fog_level_t turn;
} fog_trees_gyro_t;
