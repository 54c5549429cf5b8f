"""The value of a constant expression in C or Python, where it is a simple one."""

import ast
import operator
import re
from collections.abc import Callable, Mapping

from fogsmith.verification.text.python import parsed

_ARITHMETIC: dict[type, Callable[[int, int], int]] = {
    ast.BitOr: operator.or_,
    ast.BitAnd: operator.and_,
    ast.BitXor: operator.xor,
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.LShift: lambda value, bits: value << bits % 64,
    ast.RShift: lambda value, bits: value >> bits % 64,
}


def number(expression: str, constants: Mapping[str, str], depth: int = 6) -> int | None:
    """`constants` are the expressions that names stand for."""

    def value(node: ast.expr) -> int | None:
        if isinstance(node, ast.Constant) and isinstance(node.value, int):
            return node.value
        if isinstance(node, ast.BinOp) and type(node.op) in _ARITHMETIC:
            left, right = value(node.left), value(node.right)
            if left is not None and right is not None:
                return _ARITHMETIC[type(node.op)](left, right)
        name = ast.unparse(node)
        return (
            number(constants[name], constants, depth - 1) if depth and name in constants else None
        )

    unsuffixed = re.sub(r"\b(\d\w*?)[uUlL]+\b", r"\1", expression)
    module = parsed(re.sub(r"\( uint8_t \)|\bconst(?=\()", "", unsuffixed).strip())
    if module is None or len(module.body) != 1 or not isinstance(module.body[0], ast.Expr):
        return None
    return value(module.body[0].value)
