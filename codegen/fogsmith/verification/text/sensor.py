"""The example programs are the user's to edit, but must feed the detector what it was made for."""

import ast
import operator
import re
from collections.abc import Callable, Iterator, Mapping

from fogsmith.emit.names import prefix_for
from fogsmith.emit.targets.lsm6 import example_board, lsm6_for
from fogsmith.model.model import Model
from fogsmith.verification.layout import MAIN, SENSOR, SKETCH, text_of
from fogsmith.verification.result import Failure
from fogsmith.verification.text.c import c_pieces, c_tokens
from fogsmith.verification.text.python import parsed

Expressions = Mapping[str, str]
# An LSM6's CTRL1_XL and CTRL2_G, and the bits of each that set the rate and the range.
_ACC, _GYRO = 0x10, 0x11
_BITS = {_ACC: 0xFC, _GYRO: 0xFE}
_NAMES = {_ACC: "ACC_SETTING", _GYRO: "GYRO_SETTING"}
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


def check_examples(model: Model, files: Mapping[str, bytes], notes: list[str]) -> list[Failure]:
    failures = []
    for name in sorted(files.keys() & {MAIN, SENSOR, SKETCH}):
        text = text_of(files[name])
        problems = [*_other_detector(model, name, text), *_other_settings(model, name, text, notes)]
        failures += [Failure("files", name, stage, detail=what) for stage, what in problems[:1]]
    return failures


def _other_detector(model: Model, name: str, text: str) -> Iterator[tuple[str, str]]:
    pattern = r"^\s*(?:from|import)\s+(fog_\w+)" if name == MAIN else r"^\s*#\s*include\W+(fog_\w+)"
    used, prefix = re.findall(pattern, text, re.MULTILINE), prefix_for(model)
    if used and not any(each in (prefix, f"{prefix}_selftest") for each in used):
        yield "patient", f"it runs {used[0]}, and this folder's detector is {prefix}"


def _other_settings(
    model: Model, name: str, text: str, notes: list[str]
) -> Iterator[tuple[str, str]]:
    written = list(_python_settings(text) if name == MAIN else _c_settings(text))
    wanted = lsm6_for(model.detector.inputs, example_board())
    if wanted is None:
        if written:
            notes.append(f"{name} sets up an IMU, and its rate and range were not checked")
        return
    if name != SKETCH and (not written or any(value is None for _, value in written)):
        notes.append(f"{name} sets the IMU in its own way, so its rate and range were not checked")
    right = {_ACC: (wanted.ctrl1_xl, wanted.acc), _GYRO: (wanted.ctrl2_g, wanted.gyro)}
    # The last write counts: a driver may first turn the sensor off.
    for register, value in dict(written).items():
        setting, meaning = right[register]
        # A model that takes no gyroscope does not mind one that runs.
        if value is not None and setting and (value ^ setting) & _BITS[register]:
            detail = (
                f"the IMU's rate or range is not the model's: {_NAMES[register]} is "
                f"0x{value:02X}, and must be 0x{setting:02X} ({meaning}). For another range, "
                "generate with --acc-range or --gyro-range"
            )
            yield "sensor", detail


def _c_settings(text: str) -> Iterator[tuple[int, int | None]]:
    constants = {
        piece.name: " ".join(token.text for token in piece.tokens[piece.value_from : -1])
        for piece in c_pieces(text)
        if piece.value_from
    }
    code = " ".join(token.text for token in c_tokens(text))
    calls = re.findall(r"writeRegister \( (\w+) , ((?:[^(),]|\([^()]*\))+) \)", code)
    writes = [
        (_number(register, constants), _number(value, constants)) for register, value in calls
    ]
    for register, name in _NAMES.items():
        values = [value for each, value in writes if each == register]
        if values:
            yield register, values[-1]
        elif name in constants:
            # A driver that still writes registers, but not this one, leaves the sensor off.
            known = writes and all(each is not None for each, _ in writes)
            yield register, 0 if known else _number(name, constants)


def _python_settings(text: str) -> Iterator[tuple[int, int | None]]:
    nodes = list(ast.walk(parsed(text) or ast.Pass()))
    constants = {
        ast.unparse(node.targets[0] if isinstance(node, ast.Assign) else node.target): (
            ast.unparse(node.value)
        )
        for node in nodes
        if isinstance(node, ast.Assign | ast.AnnAssign) and node.value
    }
    given = {register: name for register, name in _NAMES.items() if name in constants}
    for node in nodes:
        if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("Lsm6dsox"):
            given |= dict(zip(_NAMES, map(ast.unparse, node.args[2:]), strict=False))
            by_name = {each.arg: ast.unparse(each.value) for each in node.keywords}
            given |= {r: by_name[n.lower()] for r, n in _NAMES.items() if n.lower() in by_name}
    return ((register, _number(each, constants)) for register, each in given.items())


def _number(expression: str, constants: Expressions, depth: int = 8) -> int | None:
    """The value of a constant expression in C or Python, if it is a simple one."""

    def value(node: ast.AST) -> int | None:
        if isinstance(node, ast.Constant) and isinstance(node.value, int):
            return node.value
        if isinstance(node, ast.Name) and node.id in constants and depth:
            return _number(constants[node.id], constants, depth - 1)
        if isinstance(node, ast.BinOp) and type(node.op) in _ARITHMETIC:
            left, right = value(node.left), value(node.right)
            return (
                None if left is None or right is None else _ARITHMETIC[type(node.op)](left, right)
            )
        return None

    plain = re.sub(r"\b(\d\w*?)[uUlL]+\b", r"\1", expression)
    module = parsed(re.sub(r"\( uint8_t \)|\bconst(?=\()", "", plain).strip())
    if module is None or len(module.body) != 1 or not isinstance(module.body[0], ast.Expr):
        return None
    return value(module.body[0].value)
