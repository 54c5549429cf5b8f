"""Builds of the wavelet, Moore and multimodal methods verify on real patients."""

import pytest

import fogsmith
from fogsmith.training import driver, procedure
from fogsmith.verification import checks


@pytest.mark.parametrize(
    "method, names",
    [
        ("wavelet", ["daphnet/S09R01.txt"]),
        ("moore", ["desouza/SUB04_standing.txt", "desouza/SUB04_1.txt"]),
        ("multimodal", ["desouza/SUB04_1.txt"]),
    ],
)
def test_a_build_verifies_on_its_recordings(data, tmp_path, monkeypatch, method, names):
    # Held-out folds cost a compilation each, and take no part in the checks.
    monkeypatch.setattr(driver, "STRETCHES", 1)
    monkeypatch.setattr(procedure, "INNER_FOLDS", 1)
    # Likewise each core, and tests/contract runs them all.
    monkeypatch.setattr(checks, "CORES", {"cortex-m4": checks.CORES["cortex-m4"]})
    build = fogsmith.build([data / name for name in names], tmp_path, patient="P", method=method)
    result = build.verification
    assert result.ok, result.failures
    assert result.reference.recorded
    assert result.reference.frames > 90
    assert result.reference.decision_agreement >= 0.995
