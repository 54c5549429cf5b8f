"""fog_push gathers samples, and no user can tell."""

import numpy as np
import pytest

from fogsmith.detection.compiled import Compiled
from fogsmith.emit.c import draft_sources
from fogsmith.emit.golden import synthetic_counts
from fogsmith.emit.names import prefix_for, rename
from fogsmith.methods import METHODS
from fogsmith_sim.host import Host
from fogsmith_sim.toolchain import build_library

MIXED = """
#include "fog.h"
static uint32_t run(const int16_t *samples, uint32_t count, int32_t *out, uint32_t pushes) {
    static fog_state_t state;
    fog_decision_t decision;
    uint32_t rows = 0;
    fog_init(&state);
    for (uint32_t done = 0, call = 0; done < count; call++) {
        const int16_t *next = samples + done * FOG_CHANNELS;
        if (call % 11 < pushes || count - done < 3) {
            (void)fog_push(&state, next, &decision);
            done++;
        } else {
            done += fog_feed(&state, next, call % 4, &decision);
        }
        if (decision.ready) {
            int32_t *row = out + rows++ * (1 + FOG_FEATURES);
            row[0] = done - 1;
            for (uint32_t index = 0; index < FOG_FEATURES; index++)
                row[1 + index] = decision.features[index];
        }
    }
    return rows;
}
uint32_t pushed(const int16_t *x, uint32_t n, int32_t *out, uint32_t rows) {
    return run(x, n, out, 11);
}
uint32_t mixed(const int16_t *x, uint32_t n, int32_t *out, uint32_t rows) {
    return run(x, n, out, 9);
}
"""


@pytest.mark.parametrize("method", METHODS)
def test_pushing_alone_or_between_feeds_gives_each_decision_at_the_same_sample(method, stored):
    model = stored(method)
    counts = synthetic_counts(model.detector.inputs)
    expected = np.delete(Compiled(model).frames(counts), np.s_[1:5], axis=1)
    host = Host(build_library(draft_sources(model) | {"m.c": rename(MIXED, prefix_for(model))}))
    for entry in ("pushed", "mixed"):
        assert np.array_equal(host.call(entry, counts, *expected.shape), expected)
