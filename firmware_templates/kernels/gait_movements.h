typedef struct {
    int64_t speed;    /* The sum of the forward acceleration over this movement. */
    int64_t way;      /* The sum of that. */
    uint16_t samples; /* Zero between movements. */
    int16_t length;   /* Of the last movement, in 1/4 mm. */
} fog_steps_t;
