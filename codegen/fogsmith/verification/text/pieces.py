"""A source file as its top-level definitions, without comments or formatting."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

Kind = Literal["number", "string", "operator", "other"]


class Token(NamedTuple):
    kind: Kind
    text: str
    line: int


@dataclass(frozen=True)
class Piece:
    """A function, type, table, constant, directive or command."""

    name: str
    tokens: tuple[Token, ...]
    value_from: int | None = None
    """In a constant or a table, the index of its value's first token."""
    is_import: bool = False

    @cached_property
    def text(self) -> str:
        return " ".join(token.text for token in self.tokens)


def unprefixed(text: str, prefix: str) -> str:
    """The same for every patient."""
    return text.replace(prefix, "@").replace(prefix.upper(), "@@")


def digest(texts: Iterable[str]) -> str:
    return hashlib.sha256("\n".join(texts).encode(errors="backslashreplace")).hexdigest()[:16]


def digest_of(pieces: list[Piece]) -> str:
    """Formatters sort imports, so their order does not count."""
    imports = sorted(piece.text for piece in pieces if piece.is_import)
    return digest([*imports, *(piece.text for piece in pieces if not piece.is_import)])
