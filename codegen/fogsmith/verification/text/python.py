"""Splits Python into pieces. `ast.dump` would not do, as its text differs between Pythons."""

import ast
import warnings
from collections.abc import Iterator

from fogsmith.verification.text.pieces import Piece, Token

_OPERATORS = (ast.operator, ast.unaryop, ast.cmpop, ast.boolop)
_IGNORED = ("ctx", "kind", "type_comment", "annotation", "returns")


def parsed(text: str) -> ast.Module | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(text)
    except (SyntaxError, ValueError, RecursionError):
        return None


def python_pieces(text: str) -> list[Piece]:
    module = parsed(text)
    if module is None:
        return [Piece("the text", (Token("other", text, 1),))]
    return [_piece(node) for node in module.body if not _is_docstring(node)]


def _piece(node: ast.stmt) -> Piece:
    if isinstance(node, ast.Import | ast.ImportFrom):
        node.names.sort(key=lambda alias: alias.name)
        return Piece(ast.unparse(node), tuple(_tokens(node, node.lineno)), is_import=True)
    tokens = tuple(_tokens(node, node.lineno))
    if isinstance(node, ast.Assign | ast.AnnAssign):
        target = node.targets[0] if isinstance(node, ast.Assign) else node.target
        return Piece(ast.unparse(target), tokens, value_from=0)
    return Piece(getattr(node, "name", "a statement"), tokens)


def _tokens(node: object, line: int) -> Iterator[Token]:
    line = getattr(node, "lineno", line)
    if isinstance(node, ast.Constant):
        yield Token("number" if isinstance(node.value, int) else "string", ascii(node.value), line)
    elif isinstance(node, _OPERATORS):
        yield Token("operator", type(node).__name__, line)
    elif isinstance(node, ast.AST):
        yield Token("other", f"{type(node).__name__}(", line)
        for field, value in ast.iter_fields(node):
            if field not in _IGNORED and value not in (None, []):
                yield Token("other", f"{field}=", line)
                yield from _tokens(value, line)
        yield Token("other", ")", line)
    elif isinstance(node, list):
        for item in node:
            if not _is_docstring(item):
                yield from _tokens(item, line)
    else:
        yield Token("other", str(node), line)


def _is_docstring(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
