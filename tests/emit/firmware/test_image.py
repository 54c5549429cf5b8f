import io
import subprocess

import numpy as np
import pytest
from elftools.elf.elffile import ELFFile
from msgspec.structs import replace

from board_rig import NANO, OWN_NRF, SHIPPED, XIAO, board_from, recorder_rig, rig
from fogsmith.emit.firmware.image import check_fit, firmware_files, link, seal
from fogsmith.emit.firmware.intel_hex import to_hex
from fogsmith.emit.firmware.sources import firmware_sources, linker_script
from fogsmith.errors import InputError
from fogsmith.flashlog.uf2 import read_uf2, to_uf2
from fogsmith.model.inputs import Channel, Imu, Inputs
from fogsmith_sim import toolchain
from fogsmith_sim.boards.rp2040.rom import second_stage_crc
from fogsmith_sim.boards.run import flashed
from fogsmith_sim.errors import RunError
from fogsmith_sim.targets import CORES

STRICT = ("-std=c99", "-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-pedantic", "-Werror")
# gcc may call these even in freestanding code.
MEMORY_FUNCTIONS = """
#include <stddef.h>
void *memset(void *to, int value, size_t count) {
    while (count--) { ((volatile char *)to)[count] = (char)value; }
    return to;
}
void *memcpy(void *to, const void *from, size_t count) {
    while (count--) { ((volatile char *)to)[count] = ((const char *)from)[count]; }
    return to;
}
"""


def generated(it):
    return {name: text.decode() for name, text in it.files.items() if name.endswith((".c", ".h"))}


@pytest.mark.parametrize("name", SHIPPED)
@pytest.mark.parametrize(
    ("file", "kind"), [("firmware.elf", "elf32-littlearm"), ("firmware.hex", "ihex")]
)
def test_binutils_finds_the_uf2s_bytes_in_the_other_files(name, file, kind, tool, tmp_path):
    it = rig(name)
    (tmp_path / file).write_bytes(it.files[file])
    command = [tool("arm-none-eabi-objcopy"), "-I", kind, "-O", "binary", file, "out.bin"]
    subprocess.run(command, cwd=tmp_path, check=True)
    raw, image = (tmp_path / "out.bin").read_bytes(), it.emulated().image
    assert image == raw.ljust(len(image), b"\xff") and len(image) - len(raw) < 256


def test_hex_addresses_go_past_64_kib():
    rows = to_hex(0x2FFF0, bytes(17)).decode().split()
    assert [rows[0], *rows[2:]] == [
        ":020000040002F8",
        ":020000040003F7",
        ":0100000000FF",
        ":00000001FF",
    ]
    assert rows[1].startswith(":10FFF000")


def test_nothing_touches_the_xiaos_softdevice_or_bootloader():
    it = rig(XIAO)
    segments = ELFFile(io.BytesIO(it.files["firmware.elf"])).iter_segments("PT_LOAD")
    written = [(each["p_paddr"], each["p_memsz"]) for each in segments]
    written += [(address, 256) for address in read_uf2(it.files["firmware.uf2"], "", 0xADA52840)]
    written += [(region.start, len(region)) for region in (it.board.diary, *it.board.takes)]
    assert min(start for start, _ in written) == 0x27000
    assert max(start + size for start, size in written) <= 0xEA000
    with pytest.raises(RunError, match="0x26f00, outside"):
        flashed({0x26F00: bytes(256)}, it.emulated().wiring)


def test_the_second_stage_carries_the_boot_roms_crc():
    assert second_stage_crc(b"123456789") == 0x0376E6E7, "CRC-32/MPEG-2's published check value"
    image = rig(NANO).emulated().image
    assert int.from_bytes(image[252:256], "little") == second_stage_crc(image[:252])


def test_the_files_are_the_same_when_compiled_again_elsewhere(tmp_path, monkeypatch):
    it = rig(NANO)
    monkeypatch.setenv("ZIG_GLOBAL_CACHE_DIR", str(toolchain._cache_folder().parent / "zig"))
    monkeypatch.setattr(toolchain, "_cache_folder", lambda: tmp_path)
    again = firmware_files(it.model, it.board, generated(it))
    assert list(tmp_path.glob("*.elf")), "it must not have come from the cache"
    assert again == {name: it.files[name] for name in again}
    assert str(tmp_path).encode() not in again["firmware.elf"]


@pytest.mark.parametrize(("name", "recorder"), [(XIAO, False), (NANO, False), (XIAO, True)])
def test_gcc_builds_it_without_warnings_to_the_same_effect(name, recorder, tool):
    it = recorder_rig(name) if recorder else rig(name)
    sources = firmware_sources(it.model, it.board, generated(it), recorder=recorder)
    sources["memory.c"] = MEMORY_FUNCTIONS
    gcc = toolchain.user_compiler(tool("arm-none-eabi-gcc"))
    # gcc takes the boot ROM's low addresses for null pointers.
    flags = (*STRICT, "--param=min-pagesize=0")
    elf = toolchain.build_elf(
        sources, CORES[it.board.mcu.core], linker_script(it.board), gcc, flags
    )
    board = it.emulated()
    uf2 = to_uf2(it.board.image.start, seal(elf.read_bytes(), it.board)[1], 0)
    board.image = flashed(read_uf2(uf2, ""), board.wiring)
    assert np.array_equal(board.frames(it.counts), it.expected(it.counts))


def test_an_image_that_is_too_large_is_refused():
    it = rig("own-nrf")
    sources = firmware_sources(it.model, it.board, generated(it))
    small = board_from(OWN_NRF.replace("0x40000", "0x28000"))
    with pytest.raises(InputError, match=r"needs [\d,]+ bytes of flash, and own-nrf has 8,192"):
        firmware_files(it.model, small, generated(it))
    sources["firmware/main.c"] = "volatile char big[300000]; void app_main(void) { big[0] = 1; }"
    with pytest.raises(InputError, match=r"needs 31[67],\d+ bytes of RAM, and own-nrf has 229,376"):
        seal(link(sources, it.board), it.board)


SHANK = Imu().channels("shank", gyro=True)


@pytest.mark.parametrize(
    ("inputs", "reason"),
    [
        (Inputs(52, SHANK + Imu().channels("thigh", gyro=False)), "one IMU, .* shank, thigh"),
        (Inputs(52, (Channel("insole", "cell_0", 0.1),)), "one IMU, .* insole"),
        (Inputs(64, SHANK), "26, 52, 104, 208 Hz, .* 64 Hz"),
        (
            Inputs(52, Imu(acc_g_per_count=1e-3).channels("shank", gyro=False)),
            "no range with 0.001 g",
        ),
        (Inputs(52, Imu(gyro_dps_per_count=0.061).channels("foot", gyro=True)), "0.061 deg/s"),
    ],
)
def test_a_model_that_the_board_cannot_feed_is_refused(inputs, reason):
    it = rig(XIAO)
    model = replace(it.model, detector=replace(it.model.detector, inputs=inputs))
    with pytest.raises(InputError, match=reason):
        check_fit(model, it.board)
