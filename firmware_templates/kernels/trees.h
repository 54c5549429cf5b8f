typedef struct {
    int32_t low[4];  /* Four low-passes in a row. */
    int32_t merged;  /* Counts that wait for the filters' next step. */
    int32_t sum;     /* Of low[3], over this hop. */
    int32_t mean;    /* Of the last hop. This and the next two are in 2^-18 g. */
    int32_t gravity; /* The means, averaged over 8 hops. */
    int32_t posture; /* And over 64. */
} fog_trees_axis_t;

typedef struct {
    bool started;
    uint8_t phase; /* How many samples are in `merged`. */
    uint8_t hops;  /* Stops at 64. */
    uint8_t age;   /* log2 of that, rounded down. */
    int16_t up_q13[3];
    int16_t change_q13[3]; /* Of the mean, in the last hop. */
    int32_t tremble_sum;
    int32_t step_sum;
    fog_trees_axis_t axes[3];
    fog_level_t tremble;
    fog_level_t step;
    fog_level_t stride;
    fog_level_t lift;
    fog_level_t tilt;
} fog_trees_t;
