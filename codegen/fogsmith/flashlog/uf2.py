"""UF2 files: what a board's USB drive takes, and what it gives back as a dump."""

import struct
from collections.abc import Mapping

from fogsmith.errors import InputError

MAGIC = struct.pack("<II", 0x0A324655, 0x9E5D5157)
PAGE_BYTES = 256
_BLOCK = struct.Struct("<8s6I476sI")
_END = 0x0AB16F30
_NOT_FLASH = 0x0001
_HAS_FAMILY = 0x2000


def to_uf2(start: int, image: bytes, family: int) -> bytes:
    return pieces_to_uf2({start: image}, family)


def pieces_to_uf2(pieces: Mapping[int, bytes], family: int) -> bytes:
    """`pieces` are by their addresses."""
    pages = [
        (start + offset, piece[offset : offset + PAGE_BYTES].ljust(PAGE_BYTES, b"\xff"))
        for start, piece in sorted(pieces.items())
        for offset in range(0, len(piece), PAGE_BYTES)
    ]
    return b"".join(
        _BLOCK.pack(MAGIC, _HAS_FAMILY, address, PAGE_BYTES, index, len(pages), family, page, _END)
        for index, (address, page) in enumerate(pages)
    )


def read_uf2(content: bytes, name: str, family: int | None = None) -> dict[int, bytes]:
    """Each block's bytes, by address. With a family, every block must be for it."""
    if not content or len(content) % _BLOCK.size:
        raise InputError(f"{name}: is not a whole number of UF2 blocks; copy the file again")
    blocks = {}
    found = expected = 0
    for found, fields in enumerate(_BLOCK.iter_unpack(content), 1):
        magic, flags, address, size, _, total, block_family, payload, end = fields
        if magic != MAGIC or end != _END or size > len(payload):
            raise InputError(f"{name}: UF2 block {found} is damaged; copy the file again")
        if family is not None and (block_family != family or not flags & _HAS_FAMILY):
            raise InputError(f"{name}: UF2 block {found} is for another chip; build it again")
        expected = max(expected, total)
        if not flags & _NOT_FLASH:
            blocks[address] = payload[:size]
    if found < expected:
        raise InputError(f"{name}: has {found} of its {expected} UF2 blocks; copy the file again")
    return blocks


def flash_in(dump: bytes, name: str) -> bytes:
    """The bytes of a dump that is raw or UF2, in the order of their addresses."""
    if dump.startswith(MAGIC) or name.lower().endswith(".uf2"):
        return b"".join(content for _, content in sorted(read_uf2(dump, name).items()))
    return dump
