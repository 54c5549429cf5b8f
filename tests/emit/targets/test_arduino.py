"""The library, as the IDE installs it from its zip, on an AVR with a 16-bit int."""

import os
import re
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pytest
from elftools.elf.elffile import ELFFile
from msgspec.structs import replace

import fogsmith
from fogsmith.emit import golden, selftest
from fogsmith.methods import METHODS

HARDWARE = ["/usr/share/arduino/hardware", "/usr/share/arduino-builder"]
BOARDS = {"atmega328p": "arduino:avr:uno", "atmega2560": "arduino:avr:mega:cpu=atmega2560"}
UNO_METHODS = ("recurrent", "trees", "freeze-index", "moore", "stride")
# Their whole golden signal takes simavr most of a minute. Set FOGSMITH_WHOLE_GOLDEN to run it.
SLOW_METHODS = () if os.environ.get("FOGSMITH_WHOLE_GOLDEN") else ("rusboost", "multimodal")


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def bench(tool, tmp_path_factory):
    tool("simavr")
    program = tmp_path_factory.mktemp("bench") / "avr_bench"
    source = Path(__file__).with_name("avr_bench.c")
    run(tool("gcc"), "-O1", source, "-lsimavr", "-lelf", "-o", program)
    return lambda *words, serial="": run(program, *words, input=serial)


@pytest.fixture(scope="module")
def ide(tool, tmp_path_factory):
    """Installs a folder's zip, and builds an example. The core is compiled once for each board."""
    home = tmp_path_factory.mktemp("ide")

    def build(folder, example, mcu="atmega328p"):
        (archive,) = folder.glob("*.zip")
        with zipfile.ZipFile(archive) as library:
            library.extractall(home / "libraries")
        out = home / f"{mcu}-{example}"
        out.mkdir(exist_ok=True)
        log = run(
            *(tool("arduino-builder"), "-compile", "-warnings", "all", "-fqbn", BOARDS[mcu]),
            *(word for path in HARDWARE for word in ("-hardware", path)),
            *("-tools", "/usr/bin", "-libraries", home / "libraries", "-build-path", out),
            # Debian's AVR core does not compile without this.
            *("-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__"),
            home / "libraries" / archive.stem / "examples" / example / f"{example}.ino",
        )
        ours = re.findall(rf"(?m)^.*(?:{archive.stem}|sketch/).*warning.*|^WARNING.*", log)
        # This gcc 5 cannot tell that the self-test reads a decision only when it is ready.
        assert [line for line in ours if not re.search("selftest.c.*maybe-uninit", line)] == []
        return out / f"{example}.ino.elf"

    return build


def library(model, folder, patient):
    fogsmith.generate(replace(model, patient=patient), folder, target="arduino")
    return folder


@pytest.mark.parametrize("method", METHODS)
def test_the_golden_vectors_match_with_tables_in_flash(
    method, stored, ide, bench, tmp_path, monkeypatch
):
    if method in SLOW_METHODS:
        scenes = [golden.Scene(s.duration_s / 6, s.hz, s.gain) for s in golden.GOLDEN]
        monkeypatch.setattr(selftest, "GOLDEN", scenes)
        monkeypatch.setattr(golden.synthetic_counts, "__defaults__", (scenes,))
    mcu = "atmega328p" if method in UNO_METHODS else "atmega2560"
    elf = ide(library(stored(method), tmp_path, method), "SelfTest", mcu)
    out = bench(mcu, elf, 400)
    print(out)
    assert re.search(r"self-test passed: [1-9]\d* frames", out)
    with elf.open("rb") as file:
        symbols = list(ELFFile(file).get_section_by_name(".symtab").iter_symbols())
    in_ram = {s.name: s["st_value"] >= 0x800000 for s in symbols if s.name.startswith("fog_")}
    assert any("golden_features" in name for name in in_ram)
    assert not any(in_ram.values())
    # Catches tables without a name too. The core's serial port has a few bytes of its own.
    with elf.open("rb") as file:
        assert ELFFile(file).get_section_by_name(".data").data_size <= 22


def test_the_selftest_sketch_reports_wrong_bits(stored, ide, bench, tmp_path):
    folder = library(stored("freeze-index"), tmp_path, "wrong")
    with zipfile.ZipFile(folder / "fog_wrong.zip") as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(folder / "fog_wrong.zip", "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content.replace(b"(band + 64)", b"(band + 999)"))
    out = bench("atmega328p", ide(folder, "SelfTest"), 30)
    assert re.search(r"FAILED at frame \d+, stage features", out)
    assert "led 1" not in out


def led_changes(out):
    return [(int(level), int(n)) for level, n in re.findall(r"led (\d) after (\d+)", out)]


@pytest.mark.parametrize(
    "method, imu, settings",
    [
        ("recurrent", {}, "3C 38"),
        ("trees", {}, "3C 38"),
        ("freeze-index", {"rate_hz": 104, "acc_g_per_count": 488e-6}, "44 00"),
    ],
)
def test_an_uno_keeps_up_with_an_lsm6_and_cues_as_the_host_does(
    method, imu, settings, cueing, ide, bench, tmp_path
):
    model, counts, expected = cueing(method, **imu)
    inputs = model.detector.inputs
    registers = np.roll(np.pad(counts, ((0, 0), (0, 6 - counts.shape[1]))), 3, axis=1)
    registers.astype("<i2").tofile(tmp_path / "samples")
    seconds = len(counts) / inputs.rate_hz + 0.5
    elf = ide(library(model, tmp_path / "lib", "cue"), "Cue")
    out = bench("atmega328p", elf, seconds, int(inputs.rate_hz), tmp_path / "samples")
    assert f"settings {settings}, took {len(counts)}, lost 0" in out
    # The sensor then falls silent, and the cue must not stay on.
    assert led_changes(out) == [*expected, (0, len(counts))]
    assert "the sensor does not answer" in bench("atmega328p", elf, 0.5)


def test_a_model_for_another_imu_takes_its_samples_from_the_serial_port(
    cueing, ide, bench, tmp_path
):
    model, counts, expected = cueing("freeze-index", rate_hz=50)
    text = "".join(",".join(map(str, row)) + "\r\n" for row in counts.tolist())
    out = bench("atmega328p", ide(library(model, tmp_path, "serial"), "Cue"), 2.5, serial=text)
    assert len(led_changes(out)) == len(expected) + 1
    # The decision may come before the line's last byte.
    assert np.isin(np.subtract(expected, led_changes(out)[:-1]), (0, 1)).all()
