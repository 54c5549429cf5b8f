import numpy as np
import pytest
import pywt
from scipy import signal

import fogsmith
from fogsmith.detection.compiled import Compiled
from fogsmith.evaluation.measures import auroc
from fogsmith.methods.wavelet.reference import haar_details
from fogsmith.methods.wavelet.settings import FLOORS_G, Settings
from fogsmith.methods.wavelet.training import fit
from fogsmith.model.inputs import Imu, Inputs
from fogsmith.training.job import Job

UP = np.array([0.36, -0.8, 0.48])


def compiled_features(vertical_g, rate_hz):
    """The index and the freeze band's mean detail in g, of a sensor that sits askew."""
    inputs = Inputs(rate_hz, Imu().channels("shank", gyro=False))
    counts = np.rint(np.outer(1 + vertical_g, UP) / inputs.per_count).astype(np.int16)
    return 2 ** (Compiled.extracting("wavelet", inputs, Settings()).frames(counts)[:, -2:] / 1024)


def test_the_haar_details_are_those_of_pywavelets():
    windows = np.random.default_rng(0).normal(size=(3, 256))
    _, *coarsest_first = pywt.wavedec(windows, "haar", level=5)
    for ours, theirs in zip(haar_details(windows), coarsest_first[::-1], strict=True):
        np.testing.assert_allclose(ours, theirs, atol=1e-12)


def test_the_c_gives_what_scipy_and_pywavelets_give():
    rng = np.random.default_rng(1)
    vertical_g = rng.normal(size=64 * 30) * np.repeat([0.0, 0.01, 0.3, 0.1, 0.02], 64 * 6)
    sizes = []
    for band_hz, floor_g in zip(((0.5, 3), (3, 8)), FLOORS_G, strict=True):
        band = signal.sosfilt(signal.butter(5, band_hz, "band", fs=64, output="sos"), vertical_g)
        windows = np.lib.stride_tricks.sliding_window_view(band, 256)[::32]
        sizes.append(
            np.abs(np.hstack(pywt.wavedec(windows, "haar", level=5)[1:])).mean(1) + floor_g
        )
    expected = np.column_stack([sizes[1] / sizes[0], sizes[1]])
    np.testing.assert_allclose(compiled_features(vertical_g, 64), expected, rtol=0.01)


@pytest.mark.parametrize("rate_hz", [52, 256])
def test_the_features_mean_the_same_at_another_rate(rate_hz):
    def settled(rate_hz):
        turn = 2 * np.pi * np.arange(30 * rate_hz) / rate_hz
        vertical_g = 0.3 * np.sin(1.3 * turn) + 0.2 * np.sin(5.3 * turn)
        return compiled_features(vertical_g, rate_hz)[20:].mean(axis=0)

    np.testing.assert_allclose(settled(rate_hz), settled(64), rtol=0.05)


@pytest.fixture(scope="module")
def runs(data):
    return [fogsmith.read_recording(data / f"daphnet/S02R0{run}.txt") for run in (1, 2)]


def test_a_threshold_from_one_run_finds_the_freezes_of_the_next(runs):
    trained = fit(runs[:1], Job(method="wavelet"))
    decisions = Compiled.scoring(trained.detector).decisions(runs[1])
    frozen = runs[1].frozen_at(decisions.time_s)
    said = decisions.score > trained.thresholds[2]
    assert auroc(decisions.score, frozen) > 0.9
    assert np.corrcoef(said, frozen)[0, 1] > 0.4


def test_a_missing_sensor_is_refused_by_name(walk_csv):
    with pytest.raises(fogsmith.InputError, match="no thigh sensor"):
        fit([fogsmith.read_recording(walk_csv)], Job(method="wavelet", site="thigh"))
