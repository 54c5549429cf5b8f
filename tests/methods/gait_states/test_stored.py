"""A stored model of each of the paper's definitions keeps its bits, and the promises of the C."""

import subprocess
import zlib
from pathlib import Path

import numpy as np
import pytest

import fogsmith
from fogsmith.detection.compiled import Compiled
from fogsmith.detection.harness import Frames, harnessed
from fogsmith.emit.c import detector_sources
from fogsmith.emit.names import prefix_for
from fogsmith_sim.host import IsolatedHost
from fogsmith_sim.toolchain import build_library, user_compiler

STORED = Path(__file__).parents[2] / "stored/v2"
RELEASED = {
    "energy": ("188dc573d4ad0569", 1216261946),
    "displacement": ("552defeb3462e7a5", 1505467551),
}


def bursts():
    """Triangles of each size up to full scale, with rests between, then the extremes held."""
    index = np.arange(6000)[:, None]
    triangle = np.abs(index * (1300 + 170 * np.arange(9)) % 131070 - 65535) - 32768
    waves = np.where(index % 200 < 120, triangle >> (index // 200 % 10), 0)
    held = np.where(index[:2400] // 600 % 2 == np.arange(9) % 2, 32767, -32768)
    return np.vstack([waves, held]).astype(np.int16)


@pytest.fixture(params=RELEASED)
def name(request):
    return request.param


@pytest.fixture
def model(name):
    return fogsmith.load_model(STORED / f"gait-states-paper-{name}.json")


def test_it_gives_the_bits_that_it_was_released_with(name, model):
    rows = Compiled(model).frames(bursts())
    assert len(np.unique(rows[:, 1])) > 30
    assert (model.identity, zlib.crc32(rows.astype("<i4").tobytes())) == RELEASED[name]


def test_it_verifies_and_compiles_without_a_warning(model, tmp_path, tool):
    fogsmith.generate(model, tmp_path)
    assert fogsmith.verify(tmp_path).ok
    strict = ["-Wall", "-Wextra", "-Wconversion", "-pedantic", "-Werror", "-fsyntax-only"]
    for compiler in ([tool("gcc"), "-std=c99"], [tool("clang++"), "-xc++"]):
        subprocess.run([*compiler, *strict, *tmp_path.glob("src/*.c")], check=True)


def test_full_scale_input_is_defined(model, tool):
    usual = Compiled(model)
    sources = harnessed(detector_sources(model), prefix_for(model), "harness")
    flags = ["-O1", "-fsanitize=undefined,bounds-strict", "-fno-sanitize-recover=all"]
    checked = IsolatedHost(build_library(sources, user_compiler(tool("gcc")), flags))
    assert np.array_equal(Frames(checked, usual.kernel)(bursts()), usual.frames(bursts()))
