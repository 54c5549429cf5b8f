/* A band's energy, and its level: log2 of the energy over the band's noise floor, in Q15. */
typedef struct {
    int32_t energy; /* Averaged over 4 hops. */
    int32_t now;
    int32_t slow;    /* The level, averaged over 8 hops. */
    int32_t peak;    /* The highest level so far, sinking slowly. */
    int32_t own;     /* The last hop's own level. */
    int32_t typical; /* That, averaged over 4 hops. */
} fog_level_t;
