"""One procedure behind every figure, which sees nothing of the time that it is tested on."""

from dataclasses import replace

import numpy as np
import pytest

import fogsmith
from fogsmith.methods import DEFAULT_METHOD, METHODS
from fogsmith.recordings.simulated import simulated_recording
from fogsmith.training import driver
from fogsmith.training.job import Job
from fogsmith.training.procedure import train_detector
from fogsmith.training.trials import run_trial


@pytest.fixture(scope="module")
def walk():
    return simulated_recording(0, 240)


@pytest.mark.parametrize(("method", "site"), [(DEFAULT_METHOD, "shank"), ("wavelet", "shank")])
def test_spoiling_a_stretch_s_labels_changes_nothing_that_tests_it(walk, monkeypatch, method, site):
    def models(recording):
        made = []

        def watched(trial, job):
            result = run_trial(trial, job)
            made.append((trial.test[0].spans.tolist(), result[0]))
            return result

        monkeypatch.setattr(driver, "run_trial", watched)
        monkeypatch.setattr(driver, "BASELINE_METHOD", method)
        fogsmith.train(recording, method=method, reading=fogsmith.ReadOptions(site=site))
        return made

    spoiled = np.vstack([[[2, 12], [20, 24], [40, 58]], walk.crop(60, 240).episodes])
    usual, other = models(walk), models(replace(walk, episodes=spoiled))
    assert usual[0][0] == [[0, pytest.approx(60, abs=0.3)]]
    assert other[0] == usual[0]
    # The other stretches are trained on the first, so there the change does show.
    assert other[1:] != usual[1:]


def test_a_file_s_name_does_not_change_the_recipe(walk):
    halves = [replace(walk.crop(0, 120), name="morning.csv"), walk.crop(120, 240)]
    plain, named = (
        train_detector([halves[0], replace(halves[1], name=name, patient=patient)], Job())
        for name, patient in (("evening.csv", ""), ("SUB03_evening.csv", "SUB03"))
    )
    assert named == plain


def test_a_method_with_its_own_levels_is_fitted_once(walk, monkeypatch):
    moore, calls = METHODS["moore"], []
    fit = moore.fit
    monkeypatch.setattr(moore, "fit", lambda *given: calls.append(given) or fit(*given))
    fogsmith.evaluate({"P": walk}, method="moore", split="time", jobs=1)
    assert len(calls) == 1


def stuck(recording, start_s, end_s, columns=slice(None)):
    sensors = {}
    for name, sensor in recording.sensors.items():
        values, (first, past) = (
            sensor.values.copy(),
            np.searchsorted(sensor.time_s, [start_s, end_s]),
        )
        values[first:past, columns] = values[first, columns]
        sensors[name] = replace(sensor, values=values)
    return replace(recording, sensors=sensors)


@pytest.mark.parametrize("method", METHODS)
def test_a_dead_sensor_with_real_labels_is_refused(walk, method):
    with pytest.raises(fogsmith.InputError, match=r"stuck on one value for \d+ of 60 s"):
        fogsmith.train(stuck(walk.crop(0, 60), 0, 60), method=method)


def test_a_dead_gyroscope_is_refused_with_a_remedy_that_works(walk):
    lame = stuck(walk.crop(0, 30), 0, 30, slice(3, 6))
    with pytest.raises(fogsmith.InputError, match="--no-gyro"):
        fogsmith.train(lame)
    assert not train_detector([lame], Job(gyro=False)).detector.inputs.has_gyro


@pytest.mark.parametrize("method", [DEFAULT_METHOD, "freeze-index"])
def test_stuck_time_is_never_trained_on(walk, method):
    dead = stuck(walk, 160, 240)
    early = dead.crop(0, 160).episodes
    calm, frozen = (
        train_detector([replace(dead, episodes=episodes)], Job(method=method))
        for episodes in (early, np.vstack([early, [170, 230]]))
    )
    assert frozen == calm
