"""The detector as a MicroPython module, with a self-test and an example program."""

import ast
import re
import textwrap
from collections.abc import Iterable
from functools import lru_cache

from fogsmith.arrays import Ints
from fogsmith.emit.firmware.board import Board
from fogsmith.emit.golden import GOLDEN, feature_hashes, signal_tables
from fogsmith.emit.kernel import kernel_of
from fogsmith.emit.names import prefix_for
from fogsmith.emit.targets.lsm6 import example_board, lsm6_for
from fogsmith.emit.templates import render, source
from fogsmith.errors import InputError
from fogsmith.methods import METHODS as ALL_METHODS
from fogsmith.model.model import Model
from fogsmith.model.trees import Node, Split, Trees

METHODS = tuple(name for name, method in ALL_METHODS.items() if method.micropython)
MAIN = "main.py"


def package_sources(model: Model, golden: Ints, board: Board | None) -> dict[str, str]:
    """By their paths in a build folder. `golden` is the harness's rows for the golden signal."""
    if model.detector.method not in METHODS:
        raise InputError(
            f"the micropython target has no {model.detector.method} method. Use --target c or "
            f"arduino, or train with one of {', '.join(METHODS)}"
        )
    prefix = prefix_for(model)
    return {
        f"{prefix}.py": _module(model),
        f"{prefix}_selftest.py": _selftest(model, golden),
        **_example(model, board or example_board()),
    }


def python_source(name: str, prefix: str) -> str:
    """A hand-written file, with its imports of `fog` turned to this patient's module."""
    text = source(f"micropython/{name}")
    return re.sub(r"(?m)^(\s*from )fog(?=(_selftest)? import )", rf"\g<1>{prefix}", text)


def _module(model: Model) -> str:
    detector, kernel = model.detector, kernel_of(model.detector)
    cue = model.cue.in_decisions(kernel.hop / detector.inputs.rate_hz)
    constants = {
        "FEATURES": len(kernel.features),
        "WARMUP": kernel.warmup,
        "THRESHOLD": model.threshold,
        "SMOOTHING": detector.smoothing,
        **dict(zip(("CUE_CONFIRM", "CUE_HOLD", "CUE_LONGEST", "CUE_REST"), cue, strict=True)),
        **kernel.constants,
        **{f"F_{feature.name.upper()}": index for index, feature in enumerate(kernel.features)},
    }
    classifier = detector.classifier
    trees = classifier.trees if isinstance(classifier, Trees) else ()
    text = render(
        "micropython/module.py.j2",
        model=model,
        inputs=detector.inputs,
        prefix=prefix_for(model),
        patient=_literal(model.patient),
        kernel=kernel,
        constants=constants,
        tables={name: _items(table.values) for name, table in kernel.tables.items()},
        parts=[source(f"micropython/kernels/{stem}.py") for stem in (*kernel.sources, "cue")],
        classifier=classifier,
        trees=[_items([_nested(tree)]) for tree in trees],
        kernel_class=kernel.name.title().replace("_", ""),
        driver=source("micropython/driver.py"),
    )
    return _pruned(text)


def _literal(text: str) -> str:
    """In ASCII, and in lines that fit the page."""
    lines = [""]
    for character in text:
        if len(ascii(lines[-1] + character)) > 90:
            lines.append("")
        lines[-1] += character
    if len(lines) == 1:
        return ascii(text)
    return "(\n" + "".join(f"    {line!a}\n" for line in lines) + ")"


def _nested(node: Node) -> object:
    if not isinstance(node, Split):
        return node
    return node.feature, node.threshold, _nested(node.low), _nested(node.high)


def _items(values: Iterable[object]) -> str:
    text = ", ".join(map(str, values)) + ","
    return textwrap.fill(text, 100, initial_indent="    ", subsequent_indent="    ")


@lru_cache(maxsize=32)
def _pruned(code: str) -> str:
    """Drops the functions that nothing names, because on a board each takes RAM."""
    tree = ast.parse(code)
    used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
    unused = [n for n in tree.body if isinstance(n, ast.FunctionDef) and n.name not in used]
    if not unused:
        return code
    lines = code.splitlines(keepends=True)
    for node in reversed(unused):
        del lines[node.lineno - 1 : (node.end_lineno or node.lineno) + 2]
    return _pruned("".join(lines))


def _selftest(model: Model, golden: Ints) -> str:
    _, score, freeze, cue = golden[:, :4].T
    tables = {
        **{name: t.values for name, t in signal_tables(model.detector.inputs, GOLDEN).items()},
        "hashes": feature_hashes(golden[:, 5:]).tolist(),
        "scores": score.tolist(),
        "flags": (freeze + 2 * cue).tolist(),
    }
    return render(
        "micropython/selftest.py.j2",
        prefix=prefix_for(model),
        tables={name: _items(values) for name, values in tables.items()},
        replay=source("micropython/replay.py"),
    )


def _example(model: Model, board: Board) -> dict[str, str]:
    """Nothing, if the board's IMU cannot feed the model."""
    described = board.description
    if (described.mcu.chip, described.imu.chip) != ("rp2040", "lsm6dsox"):
        raise InputError(
            f"{MAIN} is for an rp2040 with an lsm6dsox, which {board.name} is not. "
            "Omit --board: the module itself runs on any board"
        )
    lsm6 = lsm6_for(model.detector.inputs, board)
    if lsm6 is None:
        return {}
    main = render(
        "micropython/main.py.j2",
        prefix=prefix_for(model),
        board=board,
        lsm6=lsm6,
        loop_code=source("micropython/loop.py"),
    )
    return {MAIN: main, "lsm6.py": source("micropython/lsm6.py")}
