"""The main job and its checks, for every method."""

import json
import re
import subprocess
from pathlib import Path

import msgspec
import pytest

import fogsmith
from fogsmith.emit.c import detector_sources
from fogsmith.emit.kernel import kernel_of
from fogsmith.methods import METHODS
from fogsmith.recordings.simulated import simulated_recording

STORED = Path(__file__).parents[1] / "stored"


@pytest.mark.parametrize("method", METHODS)
def test_a_build_is_complete_and_verified(method, tmp_path, tool):
    build = fogsmith.build(simulated_recording(1, 180), tmp_path, patient="P01", method=method)
    result = build.verification
    assert result.ok
    assert result.reference.decision_agreement >= 0.995
    assert [(t.name, t.mismatches) for t in result.targets] == [
        (name, 0) for name in ("host", "cortex-m0plus", "cortex-m4", "rv32imc")
    ]
    assert result.targets[2].instructions_per_second < 0.05 * 64e6
    assert fogsmith.load_model(tmp_path) == build.model
    assert "simulated" in (tmp_path / "report.html").read_text().lower()

    sources = [*tmp_path.glob("src/*.c"), *tmp_path.glob("selftest/*.c")]
    subprocess.run([tool("gcc"), *sources, "-o", tmp_path / "selftest.exe"], check=True)
    assert subprocess.run([tmp_path / "selftest.exe"]).returncode == 0


@pytest.mark.parametrize("method", METHODS)
def test_a_released_model_gives_the_bits_that_it_was_released_with(method, stored, tmp_path):
    """A change to a kernel's arithmetic would silently change what stored models decide."""
    fogsmith.generate(stored(method), tmp_path)
    (selftest,) = tmp_path.glob("selftest/*_selftest.c")
    table = re.search(r"golden_features\[\] = \{(.*?)\}", selftest.read_text(), re.DOTALL)[1]
    digest = sum(int(value, 16) for value in re.findall("0x([0-9A-F]+)", table))
    first = min(STORED.glob(f"v*/{method}.json"))
    released = json.loads(first.with_name("released.json").read_text())[method]
    assert [stored(method).identity, digest] == released


@pytest.mark.parametrize("method", METHODS)
def test_a_rate_without_headroom_is_refused(method, stored):
    detector = stored(method).detector
    for rate_hz in (2, 10_000):
        inputs = msgspec.structs.replace(detector.inputs, rate_hz=rate_hz)
        with pytest.raises(fogsmith.InputError, match="Hz"):
            kernel_of(msgspec.structs.replace(detector, inputs=inputs))


@pytest.mark.parametrize("method", METHODS)
def test_the_code_holds_no_path_and_no_unused_kernel(method, stored):
    code = "".join(detector_sources(stored(method)).values())
    assert str(Path(fogsmith.__file__).parent) not in code
    for name in re.findall(r"^static [^=;(]*?(\w+)\(", code, re.MULTILINE):
        assert len(re.findall(rf"\b{name}\b", code)) > 1


@pytest.mark.parametrize("version", ["v1", "v2"])
def test_a_released_build_folder_still_verifies(version):
    assert fogsmith.verify(STORED / version / "build").ok
