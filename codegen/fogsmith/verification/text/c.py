"""Splits C into pieces. It needs no valid C, and expands no macro."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import cast

from fogsmith.verification.text.pieces import Kind, Piece, Token

END = "\n"
"""The token that ends a directive."""
LEXEME = re.compile(
    r"""(?P<blank>/\*.*?\*/|//[^\n]*|[^\S\n]+)
    |(?P<string>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')
    |(?P<number>\.?\d(?:[eEpP][+-]|[\w.])*)
    |(?P<operator>\+\+|--|&&|\|\||(?:<<|>>|[+*/%&|^<>=!]|-(?!>))=?|~)
    |(?P<other>\w+|->|\#\#|.)""",
    re.VERBOSE | re.DOTALL | re.ASCII,
)
_SPLICE = re.compile(r"\\[ \t]*\n")
_LINKAGE = (["extern", '"C"', "{"], ["}"])
_DEPTH = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


@lru_cache(maxsize=32)
def c_tokens(text: str) -> tuple[Token, ...]:
    # A backslash joins two lines before anything else is read, even in a comment.
    lines = [_SPLICE.sub("", line + "\n") for line in re.split("\r\n?|\n", text)]
    ends, joined = list(accumulate(map(len, lines))), "".join(lines)
    tokens: list[Token] = []
    in_directive = False
    for match in LEXEME.finditer(joined):
        word = match[0]
        if match.lastgroup == "blank" or (word == END and not in_directive):
            continue
        last, line = tokens[-1].text if tokens else "", bisect_right(ends, match.start()) + 1
        if word in ("#", END):
            in_directive = word == "#"
        if in_directive and last == "define" and joined.startswith("(", match.end()):
            word += "()"  # With a space before the bracket, it would be another macro.
        # Formatters break long strings, and add or drop a list's last comma.
        if word.startswith('"') and last.startswith('"'):
            word = tokens.pop().text[:-1] + word[1:]
        elif (last, word) == (",", "}"):
            tokens.pop()
        tokens.append(Token(cast(Kind, match.lastgroup), word, line))
    return tuple(tokens)


def c_pieces(text: str) -> list[Piece]:
    return [_directive(g) if g[0].text == "#" else _definition(g) for g in _groups(c_tokens(text))]


def conditional_text(text: str) -> list[str]:
    """What lies under an #if other than the include guard, which a compiler may never see."""
    words = [token.text for token in c_tokens(text)]
    guarded = words[:2] == ["#", "ifndef"] and words[4:7] == ["#", "define", *words[2:3]]
    found, depth = [], 0
    for index in range(4 if guarded else 0, len(words)):
        directive = words[index] if index and words[index - 1] == "#" else ""
        if directive in ("if", "ifdef", "ifndef"):
            depth += 1
        if depth > 0 or directive in ("else", "elif"):
            found.append(words[index])
        if directive == "endif":
            depth = max(depth - 1, 0)
    return found


def _groups(tokens: Sequence[Token]) -> Iterator[list[Token]]:
    group: list[Token] = []
    depth, is_function = 0, False
    for token in tokens:
        group.append(token)
        if group[0].text == "#":
            done = token.text == END
        elif len(group) <= 3 and [each.text for each in group] in _LINKAGE:
            done = True
        else:
            if (token.text, depth) == ("{", 0):
                is_function = len(group) > 1 and group[-2].text == ")"
            depth += _DEPTH.get(token.text, 0)
            done = depth == 0 and (token.text == ";" or (token.text == "}" and is_function))
        if done:
            yield group
            group, depth, is_function = [], 0, False
    if group:
        yield group


def _directive(tokens: list[Token]) -> Piece:
    words = [token.text for token in tokens]
    if words[1:2] == ["define"] and len(words) > 3:
        return Piece(words[2], tuple(tokens), None if words[2].endswith("()") else 3)
    name = "#" + " ".join(token.text for token in tokens[1:-1] if token.kind != "number")
    return Piece(name, tuple(tokens), is_import=words[1:2] == ["include"])


def _definition(tokens: list[Token]) -> Piece:
    """Its name is the last one outside all brackets, before any value or body."""
    name, depth = tokens[0].text, 0
    for index, token in enumerate(tokens):
        if depth == 0 and token.text == "=":
            return Piece(name, tuple(tokens), index + 1)
        if depth == 0 and token.text.isidentifier():
            name = token.text
        depth += _DEPTH.get(token.text, 0)
    return Piece(name, tuple(tokens))
