/* The thigh's energy in the windows of the last second. */
typedef struct {
    uint64_t energy[FOG_THIGH_WINDOWS];
    uint8_t next;
} fog_thigh_t;
