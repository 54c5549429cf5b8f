/* The sensor at a moment when the foot was down. */
typedef struct {
    int32_t quaternion_q22[4];
    int32_t rate[3]; /* In counts, without the bias. */
} fog_stance_t;

/* What has been integrated since such a moment. */
typedef struct {
    int32_t sum[3];    /* Of the acceleration. */
    int32_t moment[3]; /* Of the acceleration, about the middle of the span. */
    uint16_t samples;  /* Stops just past the longest span that has a length. */
} fog_span_t;

/* Of each pair, the `current` one is for the stride's start, and the other for the last mark. */
typedef struct {
    fog_attitude_t attitude;
    fog_stance_t stance[2];
    fog_span_t span[2];
    fog_span_t to_mark; /* The current span, as it was at the mark. */
    int32_t last_acc[3];
    int32_t length; /* Of the last stride, in 1/16 mm. */
    uint8_t current;
    bool marked;
} fog_odometer_t;
