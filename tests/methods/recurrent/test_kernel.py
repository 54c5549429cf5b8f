"""The network, the rest rule and the neuron, in C."""

import numpy as np
import pytest
from msgspec.structs import replace

import fogsmith
from fogsmith.detection.compiled import Compiled, segments_of
from fogsmith.detection.harness import OUTPUTS
from fogsmith.methods.recurrent import settings as spec
from fogsmith.model.inputs import Imu, Inputs
from fogsmith.recordings.simulated import planned_recording
from fogsmith.training.shipped import shipped_model
from fogsmith.verification.floats import check_floats
from fogsmith.verification.signals import Signal, stress

PLAN = [("walking", 8), ("standing", 12), ("trembling", 5), ("turning", 5), ("sitting", 15)]


def column(compiled, rows, name):
    return rows[:, len(OUTPUTS) + [each.name for each in compiled.kernel.features].index(name)]


@pytest.mark.parametrize(
    ("gyro", "rate_hz", "range_g", "range_dps"),
    [(False, 52, 8, 1000), (True, 40, 32, 4000), (True, 77, 2, 125), (True, 833, 4, 500)],
)
def test_the_c_keeps_its_bounds_on_any_sensor(gyro, rate_hz, range_g, range_dps):
    imu = Imu(acc_g_per_count=range_g / 2**15, gyro_dps_per_count=range_dps / 2**15)
    inputs, model = Inputs(rate_hz, imu.channels("shank", gyro=gyro)), shipped_model(gyro=gyro)
    model = replace(model, detector=replace(model.detector, inputs=inputs))
    compiled = Compiled(model)
    (segment,) = segments_of(planned_recording(0, PLAN * 2), inputs)
    signals = [Signal("a walk", [segment.counts]), stress(inputs, compiled.kernel)]
    runs = [(s, np.concatenate([compiled.frames(part) for part in s.parts])) for s in signals]
    assert check_floats(model, compiled.kernel, runs, recorded=False)[1] == []
    assert 0.05 < column(compiled, runs[0][1], "resting").mean() < 0.6


def test_the_gyroscope_is_ignored_at_rest_and_while_it_starts_and_no_longer():
    compiled = Compiled(shipped_model(gyro=True))
    (segment,) = segments_of(planned_recording(0, PLAN * 2), compiled.model.detector.inputs)
    usual = compiled.frames(segment.counts)
    resting = column(compiled, usual, "resting") > 0
    assert resting.any()

    def with_gyro_off(samples_after_waking):
        counts = segment.counts.copy()
        for last in usual[resting, 0]:
            counts[last + 1 : last + 1 + compiled.kernel.hop + samples_after_waking, 3:] = 12345
        return compiled.frames(counts)

    assert np.array_equal(with_gyro_off(compiled.kernel.wake_samples), usual)
    assert not np.array_equal(with_gyro_off(compiled.kernel.wake_samples + 1), usual)


def test_a_network_of_the_wrong_shape_is_refused(stored, tmp_path):
    model = stored("recurrent")
    settings = model.detector.settings | {"gate": {"weights": [[1]], "biases": [0]}}
    with pytest.raises(fogsmith.InputError, match="gate layer must have 16 units"):
        Compiled(replace(model, detector=replace(model.detector, settings=settings)))


def test_what_is_trained_is_what_the_c_runs():
    """JAX sees scaled ratios of the inputs, and the C sees the inputs."""
    pytest.importorskip("optax", reason="needs the `train` extra")
    from fogsmith.methods.recurrent.reference import network
    from fogsmith.methods.recurrent.shipped import batches, learning, streams
    from fogsmith.training.corpus import Person

    found = streams.streams_of([Person("oday", "P", 0, [planned_recording(0, PLAN, 52)])])
    scaling, inputs = batches.Batches(found), found[0].inputs
    layers = learning.first_layers(np.random.default_rng(0))
    six, three = learning.exported(layers, scaling)
    told = np.column_stack([inputs @ scaling.matrix + scaling.shift, np.ones(len(inputs))])
    for settings, count in ((six, inputs.shape[1]), (replace(six, sense=three), batches.ACC)):
        if count == batches.ACC:
            told[:, count:] = 0
        expected = np.asarray(learning.logits(layers, told[:, None]))[:, 0]
        assert expected.std() > 0.05
        got = network(inputs[:, :count] / 2**spec.INPUT_BITS, settings)
        assert got == pytest.approx(expected, abs=0.03)
