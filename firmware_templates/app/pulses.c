#include "pulses.h"

bool pulses_high(pulses_t *pulses, uint64_t now, uint64_t *edge) {
    const pattern_t *const pattern = &pulses->pattern;
    while ((pattern->period > 0U) && (now >= (pulses->start + pattern->period))) {
        pulses->start += pattern->period;
    }
    uint64_t rise = pulses->start;
    for (uint32_t i = 0U; i < pattern->count; i++) {
        if (now < (rise + pattern->length)) {
            const bool high = now >= rise;
            *edge = clock_earlier(*edge, high ? (rise + pattern->length) : rise);
            return high;
        }
        rise += pattern->step;
    }
    if (pattern->period > 0U) {
        *edge = clock_earlier(*edge, pulses->start + pattern->period);
    }
    return false;
}
