"""Instruction counts and sizes are exact, so growth is caught without timing anything."""

import json
from dataclasses import asdict
from pathlib import Path

import pytest
from msgspec.structs import replace

from fogsmith.emit.c import detector_sources
from fogsmith.emit.golden import EVERYDAY, synthetic_counts
from fogsmith.emit.kernel import kernel_of
from fogsmith.emit.names import prefix_for
from fogsmith.methods import METHODS
from fogsmith.verification.cores import emulated
from fogsmith.verification.cost import measure
from fogsmith_sim.targets import CORES
from fogsmith_sim.toolchain import zig

BASELINE = Path(__file__).with_name("costs.json")


def cost_of(model, core):
    inputs, prefix = model.detector.inputs, prefix_for(model)
    emulator = emulated(detector_sources(model), prefix, CORES[core], zig())
    counts = synthetic_counts(inputs, EVERYDAY)
    return asdict(
        measure(emulator, prefix, counts, inputs.rate_hz, kernel_of(model.detector).warmup)
    )


@pytest.mark.parametrize("core", CORES)
@pytest.mark.parametrize("method", METHODS)
def test_no_cost_moves_by_more_than_five_percent(method, core, stored):
    """A saving fails too, so that the baseline follows it down and keeps it."""
    cost = cost_of(stored(method), core)
    baseline = json.loads(BASELINE.read_text())[method][core]
    assert cost == pytest.approx(baseline, rel=0.05), f"if intended, put {cost} in {BASELINE.name}"


@pytest.mark.parametrize("core, instructions", [("cortex-m4", 25_000), ("cortex-m0plus", 40_000)])
def test_trees_keeps_its_budget(stored, core, instructions):
    model = stored("trees")
    assert model.detector.inputs.has_gyro
    cost = cost_of(model, core)
    assert cost["instructions_per_second"] <= instructions
    assert cost["flash_bytes"] <= 12_000
    assert cost["ram_bytes"] <= 1000


@pytest.mark.parametrize("core, instructions", [("cortex-m4", 40_000), ("cortex-m0plus", 80_000)])
def test_the_default_detector_keeps_its_budget_with_its_most_trees(stored, core, instructions):
    """52 trees are shipped. A patient's recording can add 14, and the wearer's marks 8."""
    model = stored("recurrent")
    joined = model.detector.classifier
    trees = (*joined.trees, *stored("trees").detector.classifier.trees)[:74]
    detector = replace(model.detector, classifier=replace(joined, trees=trees))
    assert detector.inputs.has_gyro
    cost = cost_of(replace(model, detector=detector), core)
    assert cost["instructions_per_second"] <= instructions
    assert cost["flash_bytes"] <= 16_000
    assert cost["ram_bytes"] <= 1000


def test_the_freeze_index_costs_under_a_third_of_one_fft(stored):
    fft_per_second = 4 * 10_463
    assert (
        cost_of(stored("freeze-index"), "cortex-m4")["instructions_per_second"]
        <= fft_per_second / 3
    )
