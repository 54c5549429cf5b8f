"""What a file says, as a digest that no comment or formatting changes."""

import json
import re
from collections.abc import Mapping
from functools import lru_cache
from html.parser import HTMLParser

from fogsmith.verification.layout import CMAKE, MODEL, REPORT, text_of
from fogsmith.verification.text.c import c_pieces
from fogsmith.verification.text.cmake import cmake_pieces
from fogsmith.verification.text.pieces import Piece, digest, digest_of
from fogsmith.verification.text.python import python_pieces

_PROSE = ("notes", "warnings")
_C = (".c", ".h", ".ino")


def is_code(name: str) -> bool:
    return name == CMAKE or name.endswith((*_C, ".py"))


@lru_cache(32)
def pieces_of(name: str, content: bytes) -> list[Piece]:
    split = c_pieces if name.endswith(_C) else cmake_pieces if name == CMAKE else python_pieces
    text = text_of(content)
    if name.endswith(".ino"):
        # A sketch's baud rate and its pauses are the user's to choose.
        text = re.sub(r"\b(begin|delay)\([ \d]+\)", r"\1()", text)
    return split(text)


def fingerprints(files: Mapping[str, bytes]) -> dict[str, str]:
    """For the manifest. They let a later release, whose text is another, tell a file as it was
    generated from an edited one."""
    found = {name: fingerprint(name, files[name]) for name in sorted(files)}
    return {name: each for name, each in found.items() if each}


def fingerprint(name: str, content: bytes) -> str | None:
    """Of the code, of the report's visible text, or of model.json less its prose."""
    if name == REPORT:
        return digest(["".join("".join(visible_text(content)).split())])
    if name == MODEL:
        try:
            # Some formatters write 30.0 as 30.
            fields = json.loads(content, parse_int=float)
            figures = {key: value for key, value in fields.items() if key not in _PROSE}
        except (ValueError, AttributeError, RecursionError):
            return None
        return digest([json.dumps(figures, sort_keys=True)])
    return digest_of(pieces_of(name, content)) if is_code(name) else None


def visible_text(page: bytes) -> list[str]:
    """Each run of text between two tags."""
    reader = _PageReader()
    reader.feed(text_of(page))
    reader.close()
    return reader.texts


class _PageReader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []

    def handle_data(self, data: str) -> None:
        if data.strip() and self.cdata_elem not in ("style", "script"):
            self.texts.append(" ".join(data.split()))
