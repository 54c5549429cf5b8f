"""Builds the image, seals it with its checksums, and packs it for flashing."""

import io
import struct
import zlib
from collections.abc import Collection, Mapping
from pathlib import Path

from elftools.common.exceptions import ELFError
from elftools.elf.elffile import ELFFile

from fogsmith.emit.firmware.board import FILE_NAME, Board, load_board
from fogsmith.emit.firmware.intel_hex import to_hex
from fogsmith.emit.firmware.sampling import sampling_for
from fogsmith.emit.firmware.sources import firmware_sources, linker_script
from fogsmith.errors import InputError
from fogsmith.flashlog.uf2 import pieces_to_uf2, to_uf2
from fogsmith.model.model import Model
from fogsmith.output import StrPath
from fogsmith_sim.errors import CompileError, ToolError
from fogsmith_sim.targets import CORES
from fogsmith_sim.toolchain import build_elf

BOARD_FILE = f"board/{FILE_NAME}"
UF2_FILE, HEX_FILE, ELF_FILE = "firmware.uf2", "firmware.hex", "firmware.elf"
EMPTY_FILE = "empty.uf2"
_SECOND_STAGE_BYTES = 252
_LINK_FLAGS = ("-Wl,--entry=reset_handler", "-Wl,-z,max-page-size=256")


def check_fit(model: Model, board: Board) -> None:
    """Refuses a model that needs sensors, a rate or a range that the board lacks."""
    sampling_for(model.detector.inputs, board)


def firmware_files(model: Model, board: Board, sources: Mapping[str, str]) -> dict[str, bytes]:
    """By their paths in a build folder. `sources` holds that folder's src/ and selftest/."""
    elf, image = seal(link(firmware_sources(model, board, sources), board), board)
    return _packed(elf, image, board)


def recorder_files(model: Model, board: Board, sources: Mapping[str, str]) -> dict[str, bytes]:
    """The same for the recorder, with a second UF2 that also erases all takes and clips."""
    below, above = board.takes
    if not below and not above:
        raise InputError(
            f"{board.name} has no flash to record in. Move flash.diary_start up, "
            "or give flash.signal_end"
        )
    linked = link(firmware_sources(model, board, sources, recorder=True), board)
    elf, image = seal(linked, board, range(board.image.start, below.start))
    # The RP2040's loader needs whole sectors before a jump in the addresses (erratum E14).
    empty = {board.image.start: image.ljust(len(board.image), b"\xff")}
    empty[above.start] = b"\xff" * len(above)
    return _packed(elf, image, board) | {EMPTY_FILE: pieces_to_uf2(empty, board.mcu.uf2_family)}


def is_recorder(files: Collection[str]) -> bool:
    """Whether a build folder with these files is a recorder's."""
    return EMPTY_FILE in files


def _packed(elf: bytes, image: bytes, board: Board) -> dict[str, bytes]:
    return {
        UF2_FILE: to_uf2(board.image.start, image, board.mcu.uf2_family),
        HEX_FILE: to_hex(board.image.start, image),
        ELF_FILE: elf,
        BOARD_FILE: board.text.encode(),
    }


def stored_board(folder: StrPath) -> Board | None:
    """The board that a build folder was built for, if any."""
    path = Path(folder, BOARD_FILE)
    return load_board(path) if path.is_file() else None


def link(sources: Mapping[str, str], board: Board) -> bytes:
    """An ELF with symbols. The linker script drops the debug data, which holds paths."""
    core, script = CORES[board.mcu.core], linker_script(board)
    try:
        return build_elf(sources, core, script, flags=_LINK_FLAGS).read_bytes()
    except (CompileError, ToolError) as error:
        raise InputError(f"cannot build the firmware for {board.name}: {error}") from None


def seal(linked: bytes, board: Board, flash: range | None = None) -> tuple[bytes, bytes]:
    """The ELF with its checksums filled in, and the same bytes as they lie in flash."""
    file = ELFFile(io.BytesIO(linked))
    zeroed = file.get_section_by_name(".bss")
    ram_end = zeroed["sh_addr"] + zeroed["sh_size"]
    segments = list(file.iter_segments("PT_LOAD"))
    end = max(segment["p_paddr"] + segment["p_filesz"] for segment in segments)
    uses = (("flash", flash or board.image, end), ("RAM", board.mcu.ram, ram_end))
    for memory, room, used_to in uses:
        if used_to > room.stop:
            raise InputError(
                f"the firmware needs {used_to - room.start:,} bytes of {memory}, and {board.name} "
                f"has {len(room):,} for it. Use a smaller model, or a board with more memory"
            )

    image = bytearray(end - board.image.start)
    places = []
    for segment in segments:
        start, size = segment["p_paddr"] - board.image.start, segment["p_filesz"]
        image[start : start + size] = segment.data()
        places.append((slice(start, start + size), segment["p_offset"]))
    if board.mcu.second_stage:
        checksum = _second_stage_crc(image[:_SECOND_STAGE_BYTES])
        struct.pack_into("<I", image, _SECOND_STAGE_BYTES, checksum)
    struct.pack_into("<I", image, len(image) - 4, zlib.crc32(image[:-4]))

    elf = bytearray(linked)
    for place, offset in places:
        elf[offset : offset + len(image[place])] = image[place]
    return bytes(elf), bytes(image)


def flash_of(elf: bytes, board: Board) -> bytes | None:
    """What a probe would write from this ELF. None if it is damaged or strays from the image."""
    image = bytearray()
    try:
        segments = ELFFile(io.BytesIO(elf)).iter_segments("PT_LOAD")
        for segment in sorted(segments, key=lambda each: each["p_paddr"]):
            start, content = segment["p_paddr"] - board.image.start, segment.data()
            if content and not len(image) <= start < len(board.image):
                return None
            image += bytes(start - len(image)) + content if content else b""
    except (ELFError, OverflowError, ValueError):
        return None
    return bytes(image)


def _second_stage_crc(code: bytearray) -> int:
    """CRC-32/MPEG-2: zlib's polynomial, but neither reflected nor inverted at the end."""
    crc = 0xFFFFFFFF
    for byte in code:
        crc ^= byte << 24
        for _ in range(8):
            crc = (crc << 1) ^ (0x104C11DB7 if crc >> 31 else 0)
    return crc
