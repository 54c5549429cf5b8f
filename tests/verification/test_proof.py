import re
import subprocess
from itertools import product
from pathlib import Path

import pytest
from msgspec.structs import replace

import fogsmith
from fogsmith.emit.c import detector_sources
from fogsmith.methods import METHODS
from fogsmith.verification.proof import prove
from fogsmith.workflows.retarget import retargeted

DOC = Path(__file__).parents[2] / "docs/proof.md"


@pytest.mark.parametrize(
    "method, int_bits", [*product(["trees", "freeze-index"], [32, 16]), ("moore", 16)]
)
def test_the_arithmetic_is_proved(stored, tool, method, int_bits):
    """`moore` is the freeze index with a window that is no power of two."""
    tool("frama-c")
    model = stored(method)
    assert prove(model, detector_sources(model), int_bits=int_bits) == []


def test_the_arithmetic_is_proved_where_samples_are_merged(stored, tool):
    tool("frama-c")
    model = retargeted(stored("recurrent"), rate_hz=104)
    assert prove(model, detector_sources(model)) == []


@pytest.mark.parametrize(
    "good, bad, alarm",
    [
        ("fog_simulated_clamp(x, -67108864, 67108863)", "x", "signed overflow"),
        (", 4096, 65535)", ", 0, 65535)", "division by zero"),
        ("f->block >= (uint8_t)", "f->block > (uint8_t)", "out of bounds"),
    ],
)
def test_the_proof_fails_without_a_guard(stored, tool, good, bad, alarm):
    tool("frama-c")
    model = stored("freeze-index")
    sources = {name: text.replace(good, bad) for name, text in detector_sources(model).items()}
    assert any(alarm in failure.detail for failure in prove(model, sources))


def test_a_missing_frama_c_is_an_error_and_not_a_proof(stored, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(fogsmith.InputError, match="frama-c"):
        prove(stored("freeze-index"), {})


def with_few_trees(model):
    """Every tree has the same form, and cppcheck takes minutes over a hundred."""
    classifier = model.detector.classifier
    if hasattr(classifier, "trees"):
        classifier = replace(classifier, trees=classifier.trees[:3])
    return replace(model, detector=replace(model.detector, classifier=classifier))


@pytest.mark.parametrize("method", METHODS)
def test_cppcheck_finds_only_the_documented_misra_deviations(method, stored, tool, tmp_path):
    fogsmith.generate(with_few_trees(stored(method)), tmp_path)
    options = ["--addon=misra", "--enable=style", "--std=c99", "--platform=unix32", "--quiet"]
    done = subprocess.run(
        [tool("cppcheck"), *options, "--template={id}", *tmp_path.glob("src/*.c")],
        capture_output=True,
        text=True,
    )
    found = {line.removeprefix("misra-c2012-") for line in done.stderr.split()}
    assert found, "the add-on did not run"
    assert found <= set(re.findall(r"^\| `([\w.]+)` \|", DOC.read_text(), re.MULTILINE))
