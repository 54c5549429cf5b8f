typedef struct {
    int16_t memory_q14[FOG_UNITS];
} fog_network_t;
