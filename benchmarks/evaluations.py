"""Keeps slow evaluations in a folder, so that a benchmark can go on where it stopped."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path

import msgspec

import fogsmith


def add_results_flag(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--results",
        type=Path,
        metavar="DIR",
        help="keep each result here and reuse it; delete one to measure it again",
    )


def kept(
    folder: Path | None, name: str, evaluate: Callable[[], fogsmith.Evaluation]
) -> fogsmith.Evaluation:
    if folder is None:
        return evaluate()
    path = folder / f"{name}.json"
    if not path.exists():
        text = evaluate().to_json()
        folder.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return msgspec.json.decode(path.read_bytes(), type=fogsmith.Evaluation)
