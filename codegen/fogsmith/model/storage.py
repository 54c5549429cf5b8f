"""model.json, and the versioned JSON that it shares with manifest.json."""

from pathlib import Path
from typing import TypeVar

import msgspec

from fogsmith.errors import InputError
from fogsmith.model.model import FORMAT_VERSION, Model

MAX_BYTES = 32 * 2**20
T = TypeVar("T")


class _Versioned(msgspec.Struct):
    format_version: int


def read_limited(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if len(content) > MAX_BYTES:
        raise InputError(f"{path}: larger than the limit of {MAX_BYTES // 2**20} MB")
    return content


def decode(content: bytes, kind: type[T], newest: int, name: str) -> T:
    """Parses JSON that carries a `format_version`, as an editor may have saved it."""
    try:
        utf16 = content.startswith((b"\xff\xfe", b"\xfe\xff"))
        text = content.decode("utf-16" if utf16 else "utf-8-sig")
        version = msgspec.json.decode(text, type=_Versioned).format_version
        if not 1 <= version <= newest:
            raise InputError(
                f"{name}: has format version {version}, and this fogsmith reads 1 to {newest}. "
                "Upgrade fogsmith"
            )
        return msgspec.json.decode(text, type=kind)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise InputError(f"{name}: damaged: {error}. Restore it, or build again") from None


def encode(value: msgspec.Struct) -> bytes:
    """A line per field down to the third level, which keeps each tree on one line."""

    def lines(item: object, depth: int) -> bytes:
        pad = b"\n" + b" " * (2 * depth + 2)
        if isinstance(item, dict) and item and depth < 3:
            rows = [msgspec.json.encode(k) + b": " + lines(v, depth + 1) for k, v in item.items()]
            return b"{" + pad + (b"," + pad).join(rows) + pad[:-2] + b"}"
        if isinstance(item, list | tuple) and not all(isinstance(v, int | float) for v in item):
            rows = [msgspec.json.encode(v) for v in item]
            return b"[" + pad + (b"," + pad).join(rows) + pad[:-2] + b"]"
        return msgspec.json.encode(item)

    return lines(msgspec.to_builtins(value), 0) + b"\n"


def parse_model(content: bytes, name: str) -> Model:
    model = decode(content, Model, FORMAT_VERSION, name)
    # It would be saved with the newer fields, which an older fogsmith must know to refuse.
    return msgspec.structs.replace(model, format_version=FORMAT_VERSION)


def checked(model: Model) -> Model:
    """Applies model.json's limits to a model made in memory, so that it will load again."""
    try:
        return msgspec.json.decode(msgspec.json.encode(model), type=Model)
    except (msgspec.DecodeError, UnicodeError) as error:
        raise InputError(f"a setting is out of range: {error}") from None
