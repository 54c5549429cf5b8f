"""The compiled Morlet freeze index and theta power."""

import numpy as np
import pytest
from scipy import signal

import fogsmith
from fogsmith.detection.compiled import Compiled, segments_of
from fogsmith.methods.multimodal import reference
from fogsmith.methods.multimodal.montage import pairs_in
from fogsmith.methods.multimodal.settings import Settings
from fogsmith.model.inputs import Channel, Imu, Inputs

MOTION = Inputs(52, Imu().channels("shank", gyro=False))


def eeg_inputs(rate_hz, pairs):
    names = dict.fromkeys(name for pair in pairs for name in pair)
    return Inputs(rate_hz, tuple(Channel("eeg", name, 0.25) for name in names))


def compiled_features(inputs, settings, physical):
    compiled = Compiled.extracting("multimodal", inputs, settings)
    rows = compiled.frames(np.rint(physical / inputs.per_count).astype(np.int16))
    return 2 ** (rows[:, -len(compiled.kernel.features) :] / 1024)


def sine(hz, rate_hz):
    return np.sin(2 * np.pi * hz * np.arange(13 * rate_hz) / rate_hz)


def theta(fz_uv, cz_uv=0.0, mains_hz=50):
    pairs = (("Fz", "Cz"),)
    physical = np.column_stack(np.broadcast_arrays(fz_uv, cz_uv))
    return compiled_features(eeg_inputs(250, pairs), Settings(pairs, mains_hz), physical)[3:, 0]


@pytest.mark.parametrize("slow_g, fast_g", [(0.4, 0.1), (0.05, 0.1), (3.0, 3.0)])
def test_the_morlet_index_is_the_ratio_of_the_bands_power_in_any_mounting(slow_g, fast_g):
    indexes = [
        compiled_features(
            MOTION,
            Settings(),
            np.outer(slow_g * sine(1.5, 52) + 1, up) + np.outer(fast_g * sine(5, 52), across),
        )[3:, 0]
        for up, across in (([0, 1, 0], [1, 0, 0]), ([0.36, -0.8, 0.48], [0.8, 0, -0.6]))
    ]
    np.testing.assert_allclose(*indexes, rtol=0.01)
    # The epoch's edges cut the slow wavelets short, which lifts the ratio.
    lift = indexes[0] / (fast_g / slow_g) ** 2
    assert np.all((lift > 0.9) & (lift < 1.6))


def test_a_still_ankle_and_touching_electrodes_give_the_lowest_values():
    assert compiled_features(MOTION, Settings(), np.ones((400, 3))) == pytest.approx(2**-10)
    common_uv = 500 * sine(5.5, 250)
    assert theta(common_uv + 3000, common_uv) == pytest.approx(0.01, rel=0.02)


def test_a_theta_rhythms_power_is_spread_over_the_bands_seven_bins():
    assert theta(20 * sine(5.5, 250)) == pytest.approx(20**2 / 2 / (7 / 2.56), rel=0.01)
    assert theta(20 * sine(10, 250)).max() < 0.02


@pytest.mark.parametrize("mains_hz, other_hz", [(50, 60), (60, 50)])
def test_the_notch_removes_the_chosen_mains_before_it_saturates(mains_hz, other_hz):
    rhythm = 20 * sine(5.5, 250)
    clean = theta(rhythm, mains_hz=mains_hz)
    assert theta(rhythm, 3500 * sine(mains_hz, 250), mains_hz) == pytest.approx(clean, rel=0.01)
    assert np.all(theta(rhythm, 3500 * sine(other_hz, 250), mains_hz) < clean / 2)


@pytest.mark.parametrize(
    "name, rate_hz", [("xuanwu_task_1.txt", 500), ("xuanwu_eeglab_export.txt", 250)]
)
def test_on_real_eeg_the_c_agrees_with_the_reference_and_with_scipy(data, name, rate_hz):
    recording = fogsmith.read_recording(data / "eeg" / name)
    settings = Settings(pairs_in([recording]))
    assert len(settings.pairs) == 14
    inputs = eeg_inputs(rate_hz, settings.pairs)
    (segment,) = segments_of(recording, inputs)
    eeg_uv = segment.counts * inputs.per_count
    ours = compiled_features(inputs, settings, eeg_uv)
    np.testing.assert_allclose(ours, 2 ** reference.features(eeg_uv, inputs, settings)[1:], 0.005)

    # With none of our filters, which leave the theta band as it is.
    column = dict(zip((channel.name for channel in inputs.channels), eeg_uv.T, strict=True))
    bipolar = np.array([column[front] - column[back] for front, back in settings.pairs])
    hop = round(1.28 * rate_hz)
    hz, _, density = signal.spectrogram(bipolar, rate_hz, "hann", 2 * hop, hop)
    theirs = density[:, (hz >= 4) & (hz <= 7)].mean(axis=1).T
    np.testing.assert_allclose(ours, theirs + 0.01, rtol=0.05)
    assert np.median(np.abs(ours / (theirs + 0.01) - 1)) < 0.01
