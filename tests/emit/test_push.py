"""fog_push gathers samples, and no user can tell."""

import numpy as np
import pytest

from fogsmith.detection.compiled import Compiled
from fogsmith.emit.c import draft_sources
from fogsmith.emit.golden import synthetic_counts
from fogsmith.emit.kernel import kernel_of
from fogsmith.emit.names import prefix_for, rename
from fogsmith.methods import METHODS
from fogsmith.verification.cores import emulated
from fogsmith.verification.cost import measure
from fogsmith_sim.host import Host
from fogsmith_sim.targets import CORES
from fogsmith_sim.toolchain import build_library, user_compiler, zig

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


@pytest.mark.parametrize("core", ["cortex-m4", "cortex-m0plus"])
@pytest.mark.parametrize("gcc", [False, True], ids=["zig", "gcc"])
def test_push_costs_little_more_than_feed(core, gcc, stored, tool):
    """`trees` does the least for each sample, so a call's own cost shows most."""
    model = stored("trees")
    compiler = user_compiler(tool("arm-none-eabi-gcc")) if gcc else zig()
    emulator = emulated(draft_sources(model), prefix_for(model), CORES[core], compiler)
    inputs, warmup = model.detector.inputs, kernel_of(model.detector).warmup
    given = emulator, prefix_for(model), synthetic_counts(inputs)[:520], inputs.rate_hz, warmup
    fed, pushed = (measure(*given, push=push).instructions_per_second for push in (False, True))
    assert fed < pushed <= 1.4 * fed
