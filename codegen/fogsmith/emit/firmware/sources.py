"""All the C of an image, and its linker script."""

import struct
from collections.abc import Mapping

from fogsmith.assets import BOARDS, TEMPLATES
from fogsmith.emit.firmware.board import Board
from fogsmith.emit.firmware.chips import ACC_RANGE_CODES, GYRO_RANGE_CODES, IMUS, RATE_CODES
from fogsmith.emit.firmware.sampling import sampling_for
from fogsmith.emit.names import prefix_for, rename
from fogsmith.emit.templates import render
from fogsmith.flashlog.records import ranges_byte
from fogsmith.flashlog.wearer import stored_name
from fogsmith.model.model import Model


def firmware_sources(
    model: Model, board: Board, generated: Mapping[str, str], *, recorder: bool = False
) -> dict[str, str]:
    """The detector and its self-test keep their folders. All else goes in firmware/."""
    other_imus = set(IMUS) - {board.description.imu.chip}
    folders = (BOARDS / "mcu", BOARDS / "mcu" / board.description.mcu.chip, BOARDS / "imu")
    app = TEMPLATES / "app"
    prefix = prefix_for(model)
    sources = {
        f"firmware/{path.name}": rename(path.read_text(encoding="utf-8"), prefix)
        for folder in (*folders, app, app / ("recorder" if recorder else "wear"))
        for path in sorted(folder.glob("*.[ch]"))
        if path.stem not in other_imus
    }
    sources["firmware/config.h"] = render("config.h.j2", values=_config(model, board, recorder))
    return sources | {
        name: text
        for name, text in generated.items()
        if name.startswith(("src/", "selftest/"))
        and name.endswith((".c", ".h"))
        and name != "selftest/main.c"
    }


def linker_script(board: Board) -> str:
    """Both regions are left far too long, so that what does not fit can be measured and named."""
    return (
        "MEMORY\n{\n"
        f"    FLASH (rx) : ORIGIN = {board.image.start:#x}, LENGTH = 128M\n"
        f"    RAM (rwx) : ORIGIN = {board.mcu.ram.start:#x}, LENGTH = 128M\n"
        "}\n"
    ) + (BOARDS / "mcu" / "image.ld").read_text(encoding="utf-8")


def pulse_ms(model: Model, board: Board) -> int:
    """At most half a beat, since longer pulses would run together into a steady buzz."""
    return min(board.description.cue.pulse_ms, round(1e6 / model.cadence_hz) // 2000)


def _config(model: Model, board: Board, recorder: bool) -> dict[str, str]:
    sampling = sampling_for(model.detector.inputs, board)
    described = board.description
    numbers = {
        **{f"{role}_PIN".upper(): pin for role, pin in board.pins.items()},
        "IMU_ADDRESS": described.imu.address,
        "SAMPLES_PER_S": round(sampling.rate_hz),
        "RATE_CODE": RATE_CODES[sampling.rate_hz],
        "ACC_RANGE_CODE": ACC_RANGE_CODES[sampling.acc_range_g],
        "GYRO_RANGE_CODE": GYRO_RANGE_CODES[sampling.gyro_range_dps or 250],
        "BEAT_US": round(1e6 / model.cadence_hz),
        "PULSE_MS": pulse_ms(model, board),
        "DIARY_START": board.diary.start,
        "DIARY_END": board.diary.stop,
        "TAKES_START": board.takes[0].start,
        "SIGNAL_END": board.clips.stop,
        "ACC_RANGE_G": sampling.acc_range_g,
        "RANGES_BYTE": ranges_byte(sampling.acc_range_g, sampling.gyro_range_dps),
        "LEVEL": model.level,
    }
    if described.battery:
        numbers["BATTERY_MV_PER_V"] = round(1000 * described.battery.divider)
        numbers["BATTERY_LOW_MV"] = round(1000 * described.battery.low_v)
    flags = {
        "GYRO": sampling.gyro_range_dps is not None,
        "LED_ACTIVE_LOW": described.pins.led_active_low,
        "CRYSTAL_32KHZ": described.mcu.crystal_32khz,
        "DCDC": described.mcu.dcdc,
        "RECORDER": recorder,
        "CLIPS": "button" in board.pins and len(board.clips) > 0,
    }
    identity = bytes.fromhex(model.identity)[:8]
    name_parts = struct.iter_unpack("<II", stored_name(model.patient))
    return {
        **{name: f"{value}U" for name, value in numbers.items()},
        **{name: str(value).lower() for name, value in flags.items()},
        "HOLD_LOW_PINS": f"{sum(1 << pin for pin in board.hold_low):#x}ULL",
        "HOLD_HIGH_PINS": f"{sum(1 << pin for pin in board.hold_high):#x}ULL",
        "PATIENT_WORDS": "{" + ", ".join(f"{{{a:#x}U, {b:#x}U}}" for a, b in name_parts) + "}",
        "CHANNEL_AXES": "{" + ", ".join(f"{axis}U" for axis in sampling.axes) + "}",
        "MODEL_TEXT": f'"{identity.hex()}"',
        "MODEL_BYTES": "{" + ", ".join(f"{byte:#04x}U" for byte in identity) + "}",
    }
