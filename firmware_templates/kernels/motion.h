/* Three axes on their way to one step of the filters. */
typedef struct {
    int32_t merged[3]; /* Counts that wait for the next step. */
    int32_t last[3];   /* The last step's value. */
    uint8_t phase;     /* How many samples are in `merged`. */
} fog_steps_t;

/* A vector as it was one hop ago, and two. */
typedef struct {
    int16_t ago[2][3];
} fog_past_t;

typedef struct {
    fog_steps_t steps;
    int32_t low[3]; /* The vertical change through three low-passes in a row... */
    int32_t band;   /* ...and summed with a leak, which gives the step band. */
    int32_t step_sum;
    int32_t tremble_sum;
    fog_past_t change;
} fog_motion_t;
