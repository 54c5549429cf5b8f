typedef struct {
    int32_t sum;    /* Of the acceleration. */
    int32_t moment; /* Of the acceleration, about the middle of the span. */
    int32_t start_velocity;
    int32_t start_lever;
} fog_span_axis_t;

/* The way that the sensor has come since a moment when the foot was down. */
typedef struct {
    fog_span_axis_t axis[3];
    uint16_t samples; /* Stops just past the longest span that has a length. */
} fog_span_t;

typedef struct {
    fog_attitude_t attitude;
    fog_span_t
        span[2]; /* One from the stride's start, which is `current`, and one from the mark. */
    int32_t last_acc[3];
    int32_t marked_way[3]; /* From the stride's start to the mark. */
    int32_t marked_up[3];
    int32_t length; /* Of the last stride, in 1/16 mm. */
    uint8_t current;
    bool marked;
    bool measurable; /* The way to the mark has a start, and is not too long. */
} fog_odometer_t;
