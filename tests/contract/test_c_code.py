"""What the generated C promises, for every method."""

import re
import subprocess

import numpy as np
import pytest
from elftools.elf.elffile import ELFFile

import fogsmith
from fogsmith.detection.compiled import Compiled
from fogsmith.detection.harness import Frames, harnessed
from fogsmith.emit.c import detector_sources
from fogsmith.emit.names import prefix_for
from fogsmith.methods import METHODS
from fogsmith.verification.signals import stress
from fogsmith_sim.host import Host, IsolatedHost
from fogsmith_sim.toolchain import build_library, user_compiler

STRICT = ["-Wall", "-Wextra", "-Wconversion", "-pedantic", "-Werror"]
M0 = ["-mthumb", "-mcpu=cortex-m0plus"]
INTEGER_HELPERS = r"__aeabi_(u?idiv(mod)?|u?ldivmod|lmul|llsl|llsr|lasr)|__gnu_thumb1_case_\w+"


@pytest.fixture(scope="module", params=METHODS)
def model(request, stored):
    return stored(request.param)


@pytest.fixture(scope="module")
def folder(model, tmp_path_factory):
    path = tmp_path_factory.mktemp("generated")
    fogsmith.generate(model, path)
    return path


def compile_c(*command):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    "compiler, flags",
    [
        ("gcc", ["-std=c99", "-O2"]),
        ("clang", ["-std=c99"]),
        ("arm-none-eabi-gcc", ["-std=c99", "-ffreestanding", "-Os", "-mthumb", "-mcpu=cortex-m4"]),
        ("g++", ["-std=c++11", "-xc++"]),
        ("clang++", ["-std=c++20", "-xc++"]),
    ],
)
def test_the_selftest_and_detector_build_without_a_warning(folder, tool, tmp_path, compiler, flags):
    for source in [*folder.glob("src/*.c"), *folder.glob("selftest/*.c")]:
        compile_c(tool(compiler), *flags, *STRICT, "-c", source, "-o", tmp_path / "unit.o")


@pytest.mark.parametrize("level", ["-O0", "-O2", "-Os"])
def test_it_needs_no_libc_no_float_and_no_globals(folder, tool, tmp_path, level):
    unit = tmp_path / "unit.o"
    compile_c(tool("arm-none-eabi-gcc"), *M0, level, "-c", *folder.glob("src/*.c"), "-o", unit)
    with unit.open("rb") as file:
        elf = ELFFile(file)
        symbols = list(elf.get_section_by_name(".symtab").iter_symbols())
        assert [elf.get_section_by_name(name)["sh_size"] for name in (".data", ".bss")] == [0, 0]
    needed = [s.name for s in symbols if s.name and s["st_shndx"] == "SHN_UNDEF"]
    assert [name for name in needed if not re.fullmatch(INTEGER_HELPERS, name)] == []


def random_counts(model, kernel, seed):
    """Stretches of every size, from one count to full scale, held, alternating and random."""
    rng = np.random.default_rng(seed)
    shape = (max(kernel.hop * 4, 64), len(model.detector.inputs.channels))
    parts = []
    for _ in range(40):
        values = rng.integers(-32768, 32768, shape) >> rng.choice([0, 0, 0, 4, 9, 15])
        extremes = rng.choice([-32768, 32767], shape)
        period = rng.integers(1, shape[0])
        parts.append((values, extremes)[rng.integers(2)][np.arange(shape[0]) // period])
    return np.concatenate(parts).astype(np.int16)


@pytest.mark.parametrize(
    "compiler, flags",
    [
        ("gcc", ["-O1", "-fsanitize=undefined,bounds-strict", "-fno-sanitize-recover=all"]),
        ("gcc", ["-Os"]),
        ("clang", ["-O0", "-fsanitize=undefined", "-fsanitize-trap=all"]),
    ],
)
def test_the_whole_int16_range_is_defined_and_gives_the_same_bits(model, tool, compiler, flags):
    usual = Compiled(model)
    sources = harnessed(detector_sources(model), prefix_for(model), "harness")
    library = build_library(sources, user_compiler(tool(compiler)), flags)
    other = Frames(IsolatedHost(library), usual.kernel)
    parts = stress(model.detector.inputs, usual.kernel).parts
    counts = np.concatenate([*parts, *(random_counts(model, usual.kernel, s) for s in range(4))])
    assert np.array_equal(other(counts), usual.frames(counts))


def test_a_decision_uses_no_later_sample(model):
    compiled = Compiled(model)
    counts = stress(model.detector.inputs, compiled.kernel).parts[0]
    whole = compiled.frames(counts)
    last = len(whole) // 2
    assert np.array_equal(compiled.frames(counts[: whole[last, 0] + 1]), whole[: last + 1])


WEAR = """
#include "PREFIX.h"
static PREFIX_state_t state;
/* Plays the signal REPEATS times, and keeps the last time's features. */
uint32_t wear(const int16_t *samples, uint32_t count, int32_t *out, uint32_t rows) {
    PREFIX_decision_t decision;
    const size_t channels = CHANNELS;
    const size_t features = sizeof decision.features / sizeof *decision.features;
    PREFIX_init(&state);
    for (uint32_t repeat = 0; repeat < REPEATS; repeat++) {
        int32_t *cell = out;
        for (uint32_t done = 0; done < count;) {
            done += PREFIX_feed(&state, samples + done * channels, 0xFFFF, &decision);
            for (size_t index = 0; decision.ready && index < features; index++)
                *cell++ = decision.features[index];
        }
    }
    return rows;
}
"""


def test_a_week_of_wear_with_full_scale_bursts_leaves_no_drift(model):
    """A week is over 2^16 decisions and 2^24 samples, so any narrow counter wraps too."""
    kernel, inputs = Compiled(model).kernel, model.detector.inputs
    golden = stress(inputs, kernel).parts[0]
    # A multiple of 16 hops, so that whatever runs at a lower rate repeats as well.
    hops = -(-len(golden) // kernel.hop // 16) * 16
    cycle = np.resize(golden, (hops * kernel.hop, golden.shape[1]))
    sources = {**detector_sources(model), "wear.c": WEAR.replace("PREFIX", prefix_for(model))}

    def features_after(seconds):
        repeats = round(seconds * inputs.rate_hz / len(cycle))
        # Vector instructions halve the time that the slowest method's week takes.
        flags = [f"-DREPEATS={repeats}", f"-DCHANNELS={cycle.shape[1]}", "-O3", "-mcpu=native"]
        flags.append("-rtlib=none")  # zig would take seconds to build it for this processor.
        host = Host(build_library(sources, flags=flags))
        return host.call("wear", cycle, hops, len(kernel.features)).astype(np.int64)

    settled = features_after(3600)
    assert settled.any()
    assert np.array_equal(features_after(7 * 24 * 3600), settled)
