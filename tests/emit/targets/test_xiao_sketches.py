"""The sketches against a stand-in for Seeed's core, since no registry has the real one."""

import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

import fogsmith

CORE = Path(__file__).with_name("xiao")


@pytest.fixture(scope="module")
def library(cueing, tmp_path_factory):
    model, counts, expected = cueing("trees")
    folder = tmp_path_factory.mktemp("library")
    fogsmith.generate(model, folder, target="arduino")
    return folder, counts, expected


@pytest.fixture
def sketch(library, tool, tmp_path):
    def build(name):
        folder, program = library[0], tmp_path / name
        command = [tool("g++"), "-std=gnu++11", "-Wall", "-Wextra", "-Werror", "-o", program]
        command += ["-DARDUINO_NRF52_ADAFRUIT", f"-I{CORE}", f"-I{folder / 'src'}"]
        sources = [folder / f"examples/{name}/{name}.ino", *folder.glob("src/*.c")]
        subprocess.run([*command, CORE / "bench.cpp", "-xc++", *sources], check=True)
        return lambda *words: subprocess.check_output([program, *map(str, words)], text=True)

    return build


def test_cue_finds_the_imu_lights_the_led_and_is_reset_when_the_bus_sticks(
    library, sketch, tmp_path
):
    _, counts, expected = library
    np.roll(counts, 3, axis=1).astype("<i2").tofile(tmp_path / "samples")
    run = sketch("Cue")
    out = run(20, tmp_path / "samples")
    assert [(int(lit), int(n)) for lit, n in re.findall(r"led (\d) after (\d+)", out)] == expected
    assert re.search(rf"reset 200\d ms after the last feed, took {len(counts)}\n", out)
    # With no IMU it keeps saying so, and needs no reset.
    assert set(run(10).splitlines()) == {"the sensor does not answer: see sensor.h"}


def test_selftest_links_serial_and_lights_the_led_for_a_pass(sketch):
    assert re.match(r"led 1 after 0\nself-test passed: \d+ frames", sketch("SelfTest")(1))


def test_selftest_leaves_the_led_dark_for_a_failure(sketch, library):
    (source,) = library[0].glob("src/*_selftest.c")
    good = source.read_text()
    source.write_text(re.sub(r"(golden_features\[\] = \{\s*)0x\w+", r"\g<1>1U", good))
    try:
        out = sketch("SelfTest")(1)
    finally:
        source.write_text(good)
    assert out == "self-test FAILED at frame 0, stage features\n"
