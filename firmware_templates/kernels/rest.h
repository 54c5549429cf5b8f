typedef struct {
    int16_t anchor[3]; /* The acceleration at the end of the last hop. */
    int16_t newest[3];
    bool moved;         /* In this hop. */
    uint8_t still_hops; /* Stops once the leg is at rest. */
} fog_rest_t;
