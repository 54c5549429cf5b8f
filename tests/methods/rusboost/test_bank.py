"""The feature bank: its float reference against known answers, and its C against the reference."""

import re
from collections import Counter

import numpy as np
import pytest
import pywt

from fogsmith.detection.compiled import Compiled
from fogsmith.detection.harness import OUTPUTS, Frames, harnessed
from fogsmith.emit.c import detector_sources
from fogsmith.emit.names import prefix_for
from fogsmith.methods.rusboost.extraction import trimmed
from fogsmith.methods.rusboost.insole import foot_signals
from fogsmith.methods.rusboost.reference import features
from fogsmith.methods.rusboost.settings import Insole, Settings, Signal, bank
from fogsmith.model.inputs import Channel, Imu, Inputs
from fogsmith.model.model import Model
from fogsmith.model.trees import Split, Trees
from fogsmith.recordings.counts import to_counts
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.read import read_recording
from fogsmith.verification.cores import emulated
from fogsmith.verification.floats import check_floats
from fogsmith.verification.signals import realistic, stress
from fogsmith_sim.host import IsolatedHost
from fogsmith_sim.targets import CORES
from fogsmith_sim.toolchain import build_library, user_compiler, zig
from insoles import model_of, sensors_of, shod

TIME = np.arange(100) / 100
SIDES = ("left_insole", "right_insole")
# A heel cell, and a cell 200 mm forward and 50 mm outward of it.
FEET = Inputs(100, tuple(Channel(side, f"cell_{at}", 0.05) for side in SIDES for at in (0, 1)))
SOLES = tuple(Insole(side, (0, 5000), (0, 20000)) for side in SIDES)


def last_window(samples, inputs, insoles=()):
    names = tuple(bank(inputs, insoles))
    rows = features(samples, inputs, Settings(inputs.rate_hz, names, insoles))
    return dict(zip(names, rows[-1], strict=True))


def of_one_axis(signal):
    found = last_window(signal[:, None], Inputs(100, (Channel("shank", "acc_x", 1e-3),)))
    return {name.removeprefix("shank_acc_x_"): value for name, value in found.items()}


def test_fourier_features_of_two_tones():
    found = of_one_axis(1 + 0.3 * np.sin(4 * np.pi * TIME) + 0.4 * np.cos(10 * np.pi * TIME))
    expected = {"power": 0.5, "dominant": 5, "max": 0.4, "min": 0, "mean": 0.7 / 50}
    expected |= {"locomotor": 0.3, "freeze": 0.4, "index": 4 / 3}
    assert {name: found[f"fft_{name}"] for name in expected} == pytest.approx(expected, abs=1e-5)


def test_haar_features_are_those_of_pywavelets():
    signal = np.random.default_rng(0).normal(size=100)
    found = of_one_axis(signal)
    for family, c in zip(("approx", "detail"), pywt.dwt(signal, "haar"), strict=True):
        assert found[f"{family}_variance"] ** 2 == pytest.approx(c.var(ddof=1))
        for measure in (np.max, np.min, np.mean):
            assert found[f"{family}_{measure.__name__}"] == pytest.approx(measure(c))
            assert found[f"{family}_energy_{measure.__name__}"] ** 2 == pytest.approx(measure(c**2))


def test_reversals_and_deviations_of_a_known_path():
    steps_mm = np.ones(100)
    steps_mm[20:30], steps_mm[60:65] = -0.5, -4
    along_mm = 50 + np.cumsum(steps_mm)
    front_n = 500 * along_mm / 200
    found = last_window(np.c_[500 - front_n, front_n, np.zeros((100, 2))], FEET, SOLES)
    for run, expected in {
        "ap_velocity_reversal": [2, 0.15, 25],
        "ml_velocity_deviation": [1, 0.05, 5],
    }.items():
        measures = [found[f"left_insole_{run}_{each}"] for each in ("count", "duration", "length")]
        assert measures == pytest.approx(expected)
    cv = along_mm.std(ddof=1) / along_mm.mean()
    assert found["left_insole_ap_position_time_cv"] == pytest.approx(cv, rel=0.002)


def test_a_foot_with_under_five_percent_is_in_swing_and_weight_shifts_are_counted():
    def with_right(force_n):
        return last_window(np.c_[0 * TIME, 1000 - force_n, 0 * TIME, force_n], FEET, SOLES)

    assert with_right(np.full(100, 49.9))["right_insole_ap_position_approx_max"] == 0
    assert with_right(np.full(100, 50.0))["right_insole_ap_position_approx_max"] > 200
    assert with_right(np.repeat([100.0, 900, 500, 900, 200], 20))["weight_shifts"] == 2


@pytest.fixture(scope="module")
def walk():
    return shod(0, 60)


@pytest.fixture(scope="module")
def whole(walk):
    return Compiled(model_of(*sensors_of(walk)))


@pytest.fixture(scope="module")
def edges(whole):
    return stress(whole.model.detector.inputs, whole.kernel)


def test_the_bank_is_the_papers_table_1(walk):
    entries = bank(*sensors_of(walk)).values()
    assert len(entries) == 861
    families = Counter(entry.family for entry in entries)
    assert (families["fft"], families["approx"] + families["detail"]) == (304, 532)
    assert len(bank(*sensors_of(walk, "shank,thigh"))) == 528
    assert len(bank(*sensors_of(walk, "insole"))) == 333
    assert len(bank(*sensors_of(walk, "left_shank", gyro=False))) == 66


def checked(compiled, signals):
    runs = [(each, np.concatenate(list(map(compiled.frames, each.parts)))) for each in signals]
    result, failures = check_floats(compiled.model, compiled.kernel, runs, recorded=True)
    assert failures == []
    # Only a peak's bin may jump, where two bins all but tie.
    assert all(each.name.endswith("dominant") for each in result.features if each.frames_outside)
    return np.concatenate([rows[:, len(OUTPUTS) :] for _, rows in runs])


def test_every_feature_agrees_with_the_reference(whole, walk, edges):
    values = checked(whole, realistic([walk], whole.model.detector.inputs, whole.kernel))
    assert values.shape[1] == 861
    assert np.ptp(values, axis=0).all()
    checked(whole, [edges])


@pytest.mark.parametrize("core", CORES)
def test_every_feature_has_the_same_bits_on_each_core(whole, walk, edges, core):
    (walking,) = realistic([walk], whole.model.detector.inputs, whole.kernel)[0].parts
    counts = np.concatenate([walking[1000:1060], edges.parts[1][::20]])
    emulator = emulated(detector_sources(whole.model), prefix_for(whole.model), CORES[core], zig())
    assert np.array_equal(Frames(emulator, whole.kernel)(counts), whole.frames(counts))


@pytest.mark.parametrize(("rate_hz", "asked"), [(52, ""), (256, "left_shank,left_insole")])
def test_every_feature_is_defined_on_the_whole_int16_range(walk, tool, rate_hz, asked):
    compiled = Compiled(model_of(*sensors_of(walk, asked, imu=Imu(rate_hz=rate_hz))))
    sources = harnessed(detector_sources(compiled.model), prefix_for(compiled.model), "harness")
    flags = ["-O0", "-fsanitize=undefined,bounds-strict", "-fno-sanitize-recover=all"]
    flags += ["-std=c99", "-Wall", "-Wextra", "-Wconversion", "-pedantic", "-Werror"]
    host = IsolatedHost(build_library(sources, user_compiler(tool("gcc")), flags))
    counts = stress(compiled.model.detector.inputs, compiled.kernel).parts[1]
    assert np.array_equal(Frames(host, compiled.kernel)(counts), compiled.frames(counts))


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("left_shank_acc_x_detail_max", {"haar_level"}),
        ("left_shank_acc_x_fft_dominant", {"spectrum"}),
        ("left_insole_force_fft_mean", {"insole_force", "spectrum", "root"}),
        ("right_insole_ap_velocity_reversal_count", {"insole_force", "centre", "runs_outside"}),
        ("weight_shifts", {"insole_force", "weight_shifts"}),
    ],
)
def test_the_c_computes_only_what_is_selected(walk, name, kept):
    inputs, insoles = sensors_of(walk)
    names = list(bank(inputs, insoles))
    stump = Trees(0, (Split(names.index(name), 0, -1, 1),))
    model = Model(
        patient="P", thresholds=(0,) * 5, detector=trimmed(inputs, insoles, names, stump, 0)
    )
    assert len(model.detector.inputs.channels) == (1 if "shank" in name else 32)
    code = detector_sources(model)[f"{prefix_for(model)}.c"]
    parts = "haar_level|spectrum|root|insole_force|centre|runs_outside|weight_shifts"
    assert set(re.findall(rf"\b{prefix_for(model)}_({parts})\(", code)) == kept
    assert len(re.findall(r"\bf\[\w+\] =", code)) == 1


@pytest.mark.parametrize("files", ["moticon/2*", "gaitpdb/Ju*", "fscan/*.asf"])
def test_pressure_features_agree_on_real_files(data, files):
    paths = sorted(data.glob(f"insoles/{files}"))
    if "fscan" in files:
        recordings = [read_recording(paths[0], ReadOptions(companions=paths[1:]))]
    else:
        recordings = list(map(read_recording, paths))
    compiled = Compiled(model_of(*sensors_of(recordings[0], "insole")))
    values = checked(
        compiled, realistic(recordings, compiled.model.detector.inputs, compiled.kernel)
    )
    assert values.shape[1] == 333
    # Many a minimum is always zero, since most windows hold a swing.
    assert np.ptp(values, axis=0).astype(bool).mean() > 0.8


def test_force_and_centre_track_moticons_own_on_a_walk_that_the_cells_were_not_fitted_to(data):
    path = data / "insoles/moticon/230927_102114.txt"
    recording, table = read_recording(path), np.genfromtxt(path, delimiter="\t", encoding="utf-8")
    table = table[np.isfinite(table[:, :51]).all(axis=1)]
    inputs, insoles = sensors_of(recording, "insole", imu=Imu(rate_hz=100))
    (segment,) = to_counts(recording, inputs)
    ours = foot_signals(segment.counts * inputs.per_count, inputs, insoles)
    rows = np.rint((table[:, 0] - segment.start_s) * 100).astype(int)
    for side, (force_n, along, inward) in zip(SIDES, (table.T[23:26], table.T[48:51]), strict=True):
        stance = ours[Signal(side, "force")][rows] > 0
        assert 0.5 < stance.mean() < 0.9
        np.testing.assert_allclose(
            ours[Signal(side, "force")][rows][stance], force_n[stance], atol=3
        )
        for name, theirs in (("ap_position", along), ("ml_position", -inward)):
            assert np.corrcoef(ours[Signal(side, name)][rows][stance], theirs[stance])[0, 1] >= 0.95
