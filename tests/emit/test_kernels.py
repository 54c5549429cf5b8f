"""The shared arithmetic, the cue logic and the freeze index, against values known in advance."""

import math

import numpy as np
import pytest

import fogsmith
from fogsmith.detection.compiled import Compiled
from fogsmith.detection.decisions import Decisions
from fogsmith.detection.sweep import redecide
from fogsmith.emit.templates import source
from fogsmith.methods.freeze_index.reference import features
from fogsmith.methods.freeze_index.settings import FLOOR_G, Settings
from fogsmith.model.cue import CueLogic
from fogsmith.model.inputs import Imu, Inputs
from fogsmith.reference.decision import cued
from fogsmith_sim.host import Host
from fogsmith_sim.toolchain import build_library

MATH = """
uint32_t run(const int32_t *in, uint32_t count, int32_t *out, uint32_t rows) {
    for (; count--; in += 2, out += 3) {
        out[0] = fog_mul_q15(in[0] >> 1, in[1]);
        out[1] = fog_isqrt((uint32_t)in[0]);
        out[2] = fog_log2_q15((uint32_t)in[0]);
    }
    return rows;
}
"""


@pytest.mark.parametrize("flags", [[], ["-D__ARM_FEATURE_DSP"]])
def test_the_arithmetic_over_its_whole_range(flags):
    rng = np.random.default_rng(0)
    x = rng.integers(-(2**31), 2**31, 20_000) >> rng.integers(0, 32, 20_000)
    x[:4] = [0, -1, 2**31 - 1, -(2**31)]
    c = rng.integers(-(2**16) + 1, 2**16, len(x))
    code = "#include <stdint.h>\n#include <stdbool.h>\n" + source("kernels/math.c") + MATH
    got = Host(build_library({"m.c": code}, flags=flags)).call(
        "run", np.column_stack([x, c]).astype(np.int32), len(x), 3
    )
    unsigned = x % 2**32
    assert np.array_equal(got[:, 0], (x >> 1) * c >> 15)
    assert got[:, 1].tolist() == [math.isqrt(value) for value in unsigned.tolist()]
    assert np.abs(got[:, 2] / 2**15 - np.log2(np.maximum(unsigned, 1))).max() < 0.00035


def cue_from_c(freeze, logic, restart=None):
    freeze = np.asarray(freeze)
    restart = np.zeros(len(freeze), dtype=bool) if restart is None else restart
    given = Decisions(np.arange(len(freeze)), freeze.astype(int), freeze, freeze, restart, 1.0)
    return redecide(given, 0, logic).cue


@pytest.mark.parametrize(
    "freeze, cue",
    [
        ("#.#.#.......", "............"),
        ("##..........", ".###........"),
        ("##..#.......", ".######....."),
        ("#############", ".######...###"),
    ],
)
def test_the_cue_confirms_holds_stops_and_rests(freeze, cue):
    got = cue_from_c([mark == "#" for mark in freeze], CueLogic(2, 2, 6, 3))
    assert "".join(".#"[on] for on in got.tolist()) == cue


def test_the_c_cue_equals_the_python_one_past_any_16_bit_count():
    rng = np.random.default_rng(1)
    for _ in range(10):
        logic = CueLogic(*rng.integers([1, 0, 1, 0], [5, 6, 30, 9]).tolist())
        freeze = np.repeat(np.arange(7000) % 2 == 0, rng.integers(1, 20, 7000))
        assert np.array_equal(cue_from_c(freeze, logic), cued(freeze, *logic.in_decisions(1.0)))


def tone_features(hz, size_g, up=(0, 1, 0), rate_hz=52):
    inputs = Inputs(rate_hz, Imu().channels("shank", gyro=False))
    time_s = np.arange(30 * rate_hz) / rate_hz
    acc_g = (1 + size_g * np.sin(2 * np.pi * hz * time_s))[:, None] * np.array(up)
    counts = np.rint(acc_g / inputs.per_count).astype(np.int16)
    fixed = Compiled.extracting("freeze-index", inputs, Settings()).frames(counts)[-1, 5:] / 1024
    assert fixed == pytest.approx(
        features(counts * inputs.per_count, inputs, Settings())[-1], abs=0.01
    )
    return fixed


@pytest.mark.parametrize("rate_hz", [32, 52, 416])
@pytest.mark.parametrize("up", [(0, 1, 0), (0, -1, 0), (0.6, 0, 0.8)])
def test_the_freeze_index_tells_tremble_from_walking_in_any_mounting(up, rate_hz):
    index, power = tone_features(5, 0.3, up, rate_hz)
    assert index > 4
    assert power == pytest.approx(math.log2(0.3**2 / 2), abs=0.25)
    assert tone_features(1.25, 0.3, up, rate_hz)[0] < -6


def test_a_20_mg_tremor_is_seen_and_a_still_sensor_gives_the_floor():
    assert tone_features(5, 0.02)[0] > 2.5
    for up in [(0, 1, 0), (0, 0, 0)]:
        assert tone_features(5, 0, up) == pytest.approx([0, math.log2(2 * FLOOR_G**2)], abs=0.01)


def test_a_window_without_headroom_is_refused():
    inputs = Inputs(52, Imu().channels("shank", gyro=False))
    with pytest.raises(fogsmith.InputError, match="headroom"):
        Compiled.extracting("freeze-index", inputs, Settings(window_s=17))
