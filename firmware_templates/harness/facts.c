/* What the header tells the firmware around it. The detector reads none of it. */
#include "fog.h"

/* A row each: the rate, the cadence, the tag, then the bytes of the model's and patient's IDs. */
uint32_t harness_facts(const void *unused, uint32_t count, int32_t *out, uint32_t rows) {
    static const char text[] = FOG_MODEL_ID " " FOG_PATIENT;
    uint32_t row = 3U;
    (void)unused;
    (void)count;
    out[0] = (int32_t)FOG_RATE_MILLIHZ;
    out[1] = (int32_t)FOG_CADENCE_MILLIHZ;
    out[2] = (int32_t)FOG_MODEL_TAG;
    for (; (row < rows) && ((row - 2U) < sizeof(text)); row++) {
        out[row] = (int32_t)(uint8_t)text[row - 3U];
    }
    return row;
}
