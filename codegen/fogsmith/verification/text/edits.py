"""Finds where a folder's code is not what fogsmith generated for its model.

A run shows a change only if some signal reaches it, so the text is compared as well. The folder
may be from another release, whose text differs from today's and is as good.
"""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest
from pathlib import Path

from fogsmith.verification.layout import CMAKE, USERS_FILES
from fogsmith.verification.text.fingerprints import is_code, pieces_of
from fogsmith.verification.text.pieces import Piece, Token, digest, digest_of, unprefixed


@dataclass(frozen=True)
class Origin:
    """What the manifest says of how the folder was made."""

    fingerprints: Mapping[str, str]
    """Empty in a folder of the first release."""
    this_release: bool


@dataclass(frozen=True)
class Edit:
    file: str
    what: str
    of_a_value: bool = False
    """A constant or an operator has changed, and nothing else in its definition."""


def edits_in(
    files: Mapping[str, bytes], fresh: Mapping[str, bytes], prefix: str, origin: Origin
) -> list[Edit]:
    """The first in each file. `fresh` is what today's generator gives for the folder's model."""
    edits = []
    for name in sorted({*fresh, *origin.fingerprints} & files.keys()):
        if is_code(name) and name not in USERS_FILES and files[name] != fresh.get(name):
            found, today = pieces_of(name, files[name]), pieces_of(name, fresh.get(name, b""))
            if edit := next(_edits(name, found, today, prefix, origin), None):
                edits.append(edit)
    return edits


def _edits(
    file: str, found: list[Piece], today: list[Piece], prefix: str, origin: Origin
) -> Iterator[Edit]:
    recorded = origin.fingerprints.get(file)
    as_recorded = digest_of(found) == recorded
    if digest_of(found) == digest_of(today) or (as_recorded and not origin.this_release):
        return
    texts, by_name = {piece.text for piece in today}, {piece.name: piece for piece in today}
    unknown = [p for p in found if p.text not in texts and not _was_released(p, prefix)]
    for piece in unknown:
        if piece.name in by_name and _values_differ(piece, by_name[piece.name]):
            yield Edit(file, _difference(piece, by_name[piece.name]), of_a_value=True)
    if as_recorded:
        return
    for piece in unknown:
        if recorded or file == CMAKE or not _varied_with_the_model(piece, prefix):
            yield Edit(file, _difference(piece, by_name.get(piece.name)))
    if recorded or file == CMAKE:
        names = {piece.name for piece in found}
        for piece in today:
            if piece.name not in names and (recorded or _was_released(piece, prefix)):
                yield Edit(file, f"{piece.name} is missing")
    if recorded:
        yield Edit(file, "its definitions are not those that were generated, in their order")


@cache
def _released() -> dict[str, list[str]]:
    """By name, the digests of the first release's definitions that no model changes."""
    return dict(json.loads(Path(__file__).with_name("first_release.json").read_bytes()))


def _was_released(piece: Piece, prefix: str) -> bool:
    known = _released().get(unprefixed(piece.name, prefix), ())
    return digest([unprefixed(piece.text, prefix)]) in known


def _varied_with_the_model(piece: Piece, prefix: str) -> bool:
    """In the first release. Such a definition has no digest, and is judged by running it."""
    if piece.name.startswith("#"):
        return "MODEL_TAG" in piece.name
    return unprefixed(piece.name, prefix) not in _released()


def _values_differ(piece: Piece, generated: Piece) -> bool:
    if piece.value_from is None or generated.value_from is None:
        return _shape(piece) == _shape(generated) and _values(piece) != _values(generated)
    return _values(piece) != _values(generated)


def _shape(piece: Piece) -> list[str]:
    return [token.text if token.kind == "other" else token.kind for token in piece.tokens]


def _values(piece: Piece) -> list[object]:
    return [_value(token) for token in piece.tokens[piece.value_from :] if token.kind != "other"]


def _value(token: Token) -> object:
    """So that 16, 16U and 0x10 are one number."""
    try:
        return int(token.text.rstrip("uUlL"), 0)
    except ValueError:
        return token.text


def _difference(piece: Piece, generated: Piece | None) -> str:
    if generated is None:
        return f"line {piece.tokens[0].line}, {piece.name}, is not as it was generated"
    end = Token("other", "", piece.tokens[-1].line)
    pairs = zip_longest(piece.tokens, generated.tokens, fillvalue=end)
    got, wanted = next(pair for pair in pairs if pair[0].text != pair[1].text)
    words = [token.text.strip()[:60] or "nothing" for token in (got, wanted)]
    return f"line {got.line}, in {piece.name}, has `{words[0]}` where fogsmith has `{words[1]}`"
