"""The example programs are the user's to edit, but must feed the detector what it was made for."""

import ast
import re
from collections.abc import Iterator, Mapping

from fogsmith.emit.names import prefix_for
from fogsmith.emit.targets.lsm6 import example_board, lsm6_for
from fogsmith.model.model import Model
from fogsmith.verification.layout import DRIVER, MAIN, SENSOR, SKETCH, text_of
from fogsmith.verification.result import Failure
from fogsmith.verification.text.c import c_pieces, c_tokens
from fogsmith.verification.text.numbers import number
from fogsmith.verification.text.python import parsed

Settings = dict[int, int | None]
"""By register, the last value that is written to it; None where that cannot be worked out."""
# An LSM6's CTRL1_XL and CTRL2_G, and the bits of each that set the rate and the range.
_ACC, _GYRO = 0x10, 0x11
_BITS = {_ACC: 0xFC, _GYRO: 0xFE}
_NAMES = {_ACC: "ACC_SETTING", _GYRO: "GYRO_SETTING"}


def check_examples(model: Model, files: Mapping[str, bytes], notes: list[str]) -> list[Failure]:
    texts = {name: text_of(files[name]) for name in (MAIN, DRIVER, SENSOR, SKETCH) if name in files}
    failures = list(_other_detectors(texts, prefix_for(model)))
    # Each program is read alone, and then with the file that may overrule it.
    for name, other, read in ((MAIN, DRIVER, _python_settings), (SENSOR, SKETCH, _c_settings)):
        if name in texts:
            alone, both = read(texts[name], ""), read(texts[name], texts.get(other, ""))
            failures += _wrong_settings(model, name, alone) or _wrong_settings(model, other, both)
            if lsm6_for(model.detector.inputs, example_board()) is None:
                unchecked = bool(both)
            else:
                unchecked = len(both) < len(_NAMES) or None in both.values()
            if unchecked:
                notes.append(f"{name} sets up the IMU in its own way: check its rate and ranges")
    return failures


def _other_detectors(texts: Mapping[str, str], prefix: str) -> Iterator[Failure]:
    for name, text in texts.items():
        used = re.findall(r"(?m)^\s*(?:from|import|#\s*include)[ <\"]+(fog_\w+)", text)
        if used and not {prefix, f"{prefix}_selftest"} & set(used):
            detail = f"it runs {used[0]}, and this folder's detector is {prefix}"
            yield Failure("files", name, "patient", detail=detail)


def _wrong_settings(model: Model, name: str, settings: Settings) -> list[Failure]:
    wanted = lsm6_for(model.detector.inputs, example_board())
    if wanted is None:
        return []
    right = {_ACC: (wanted.ctrl1_xl, wanted.acc), _GYRO: (wanted.ctrl2_g, wanted.gyro)}
    for register, value in settings.items():
        setting, meaning = right[register]
        if value is not None and (value ^ setting) & _BITS[register]:
            detail = (
                f"the IMU's rate or range is not the model's: {_NAMES[register]} is "
                f"0x{value:02X}, and must be 0x{setting:02X} ({meaning}). For another range, "
                "generate with --acc-range or --gyro-range"
            )
            return [Failure("files", name, "sensor", detail=detail)]
    return []


def _c_settings(sensor: str, sketch: str) -> Settings:
    text = f"{sensor}\n{sketch}"
    constants = {
        piece.name: " ".join(token.text for token in piece.tokens[piece.value_from : -1])
        for piece in c_pieces(text)
        if piece.value_from
    }
    code = " ".join(token.text for token in c_tokens(text))
    calls = re.findall(r"writeRegister \( (\w+) , ((?:[^(),]|\([^()]*\))+) \)", code)
    given = {register: name for register, name in _NAMES.items() if name in constants}
    return _written(given, calls, constants)


def _python_settings(main: str, driver: str) -> Settings:
    modules = [parsed(text) or ast.Pass() for text in (main, driver)]
    nodes = [node for module in modules for node in _in_order(module)]
    constants = {}
    for node in nodes:
        if isinstance(node, ast.Assign | ast.AnnAssign) and node.value:
            target = node.targets[0] if isinstance(node, ast.Assign) else node.target
            constants[ast.unparse(target)] = ast.unparse(node.value)
    given = {register: name for register, name in _NAMES.items() if name in constants}
    calls = []
    for node in (each for each in nodes if isinstance(each, ast.Call)):
        function, arguments = ast.unparse(node.func), [ast.unparse(each) for each in node.args]
        if function.endswith("Lsm6dsox"):
            by_name = {each.arg: ast.unparse(each.value) for each in node.keywords}
            given |= dict(zip(_NAMES, arguments[2:], strict=False))
            given |= {r: by_name[n.lower()] for r, n in _NAMES.items() if n.lower() in by_name}
        elif function == "self._write" and len(arguments) == 2:
            calls.append((arguments[0], arguments[1]))
    # The driver knows the two settings by its parameters' names.
    constants |= {_NAMES[register].lower(): each for register, each in given.items()}
    return _written(given, calls, constants)


def _in_order(tree: ast.AST) -> list[ast.AST]:
    return sorted(ast.walk(tree), key=lambda node: getattr(node, "lineno", 0))


def _written(
    given: Mapping[int, str], calls: list[tuple[str, str]], constants: Mapping[str, str]
) -> Settings:
    """`calls` write a value to a register. With none, the settings count as they are given."""
    writes = {number(register, constants): number(value, constants) for register, value in calls}
    settings = {register: number(each, constants) for register, each in given.items()}
    if writes and None not in writes:
        # A driver that writes other registers, and not these, leaves the sensor off.
        settings = dict.fromkeys(settings, 0)
    return settings | {register: writes[register] for register in _NAMES if register in writes}
