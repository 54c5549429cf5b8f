typedef struct {
    fog_energies_t energies;
    fog_steps_t steps;
    int16_t pitch[FOG_HISTORY];
    int16_t shape[FOG_SHAPE_POINTS];
    uint16_t newest;
    uint16_t calm_hops;
    uint16_t moving_hops;
    uint16_t step_age_hops;
    uint16_t step_lag;
} fog_gait_states_t;
