"""Splits CMakeLists.txt into commands, less those that cannot change what is built or tested."""

import re

from fogsmith.verification.text.pieces import Piece, Token

_LEXEME = re.compile(
    r'(?P<comment>#\[(?P<level>=*)\[.*?\](?P=level)\]|#[^\n]*)|"(?:\\.|[^"\\])*"|[()]|[^\s()#"]+',
    re.DOTALL,
)
_FLAG = r"(-W[\w=+-]+|-O[0-3sgz]|-g\d?|-pedantic|-f(function|data)-sections|-fPIC)"
_HARMLESS = re.compile(
    r"(cmake_minimum_required|install) .*"
    r"|message \( (?!(FATAL|SEND)_ERROR).*"
    rf"|target_compile_options \( \S+( (PRIVATE|PUBLIC|{_FLAG}))+ \)"
    rf"|add_compile_options \(( {_FLAG})+ \)",
    re.DOTALL,
)


def cmake_pieces(text: str) -> list[Piece]:
    commands: list[list[Token]] = [[]]
    depth, line, read = 0, 1, 0
    for match in _LEXEME.finditer(text):
        line, read = line + text.count("\n", read, match.start()), match.start()
        if match["comment"]:
            continue
        word = re.sub(r'\A"([\w./-]+)"\Z', r"\1", match[0])
        depth += {"(": 1, ")": -1}.get(word, 0)
        token = Token("string", word, line) if depth else Token("other", word.lower(), line)
        commands[-1].append(token)
        if word == ")" and depth == 0:
            commands.append([])
    pieces = (Piece(_name(tokens), tuple(tokens)) for tokens in commands if tokens)
    return [piece for piece in pieces if not _HARMLESS.fullmatch(piece.text)]


def _name(tokens: list[Token]) -> str:
    return "".join(token.text for token in tokens[:3]).removesuffix(")") + ")"
