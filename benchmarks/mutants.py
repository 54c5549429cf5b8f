"""Each constant and each operator of a build folder's code, changed in turn."""

import io
import re
import tokenize
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate

from fogsmith.verification.layout import CMAKE, USERS_FILES
from fogsmith.verification.text.c import LEXEME
from fogsmith.verification.text.fingerprints import is_code

_SWAPS = (("+", "-"), ("<<", ">>"), ("<", "<="), (">", ">="), ("==", "!="), ("&", "|"))
_BINARY = {"*": "+", "/": "*", "//": "*", "%": "/", "^": "|"}
for one, other in (*_SWAPS, ("&&", "||"), ("and", "or")):
    _BINARY |= {one: other, other: one}
_BINARY |= {
    f"{old}=": f"{_BINARY[old]}=" for old in ("+", "-", "*", "/", "<<", ">>", "&", "|", "^")
}
_UNARY = {"++": "--", "--": "++", "!": "", "~": "", "-": "+", "not": ""}
_TRUTHS = {"true": "false", "false": "true", "True": "False", "False": "True"}
_INTEGER = re.compile(r"(0[xX][\dA-Fa-f]+|\d[\d_]*)([uUlL]*)")


@dataclass(frozen=True)
class Mutant:
    kind: str
    file: str
    offset: int
    old: str
    new: str

    def applied(self, files: Mapping[str, bytes]) -> dict[str, bytes]:
        text = files[self.file].decode()
        changed = text[: self.offset] + self.new + text[self.offset + len(self.old) :]
        return {**files, self.file: changed.encode()}

    def described(self, files: Mapping[str, bytes]) -> str:
        text = files[self.file].decode()
        line = text.count("\n", 0, self.offset)
        code = text.split("\n")[line].strip()[:90]
        return f"{self.file}:{line + 1}: `{self.old}` to `{self.new}` in {code}"


def mutants_of(files: Mapping[str, bytes]) -> Iterator[Mutant]:
    """The example programs are left out, since they are the user's to edit."""
    for name in sorted(files):
        if not is_code(name) or name in (*USERS_FILES, CMAKE):
            continue
        text = files[name].decode()
        for offset, word in _python_words(text) if name.endswith(".py") else _c_words(text):
            # The layout tells a product from a pointer, and a comparison from an #include.
            spaced = text[offset - 1].isspace() and text[offset + len(word)].isspace()
            if number := _INTEGER.fullmatch(word):
                value = int(number[1], 0) + 1
                digits = hex(value) if "x" in word.lower() else str(value)
                yield Mutant("constant", name, offset, word, digits + number[2])
            elif word in _TRUTHS:
                yield Mutant("constant", name, offset, word, _TRUTHS[word])
            elif text.startswith("| None", offset):
                continue  # A type hint.
            elif spaced and word in _BINARY:
                yield Mutant("operator", name, offset, word, _BINARY[word])
            elif word in _UNARY:
                yield Mutant("operator", name, offset, word, _UNARY[word])


def _c_words(text: str) -> Iterator[tuple[int, str]]:
    return ((match.start(), match[0]) for match in LEXEME.finditer(text) if match[0].strip())


def _python_words(text: str) -> Iterator[tuple[int, str]]:
    starts = [0, 0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    for token in tokenize.generate_tokens(io.StringIO(text).readline):
        if token.type in (tokenize.NUMBER, tokenize.OP, tokenize.NAME):
            yield starts[token.start[0]] + token.start[1], token.string
