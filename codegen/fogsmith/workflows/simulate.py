"""`fogsmith simulate`."""

import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.detection.compiled import Compiled, segments_of, too_short
from fogsmith.detection.decisions import Decisions
from fogsmith.detection.emulated import EmulatedBoard
from fogsmith.detection.simulated import Simulated, summary_of
from fogsmith.emit.firmware.board import Board
from fogsmith.emit.firmware.image import UF2_FILE, is_recorder, stored_board
from fogsmith.errors import CheckError, InputError
from fogsmith.flashlog.uf2 import to_uf2
from fogsmith.model.storage import read_limited
from fogsmith.output import StrPath, refuse_overwrite, write_file
from fogsmith.progress import Progress, silent
from fogsmith.recordings.intervals import intersect, union
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.workflows.folder import MANIFEST, read_build
from fogsmith.workflows.recordings import Recordings, read_one
from fogsmith_sim.errors import RunError


def simulate(
    folder: StrPath,
    recording: Recordings,
    output: StrPath | None = None,
    *,
    dump: StrPath | None = None,
    presses: Sequence[tuple[float, float]] = (),
    reading: ReadOptions | None = None,
    progress: Progress = silent,
) -> Simulated:
    """Runs a build's firmware.uf2 on its emulated board, which is switched off at each gap.

    `presses` of the button are a start on the recording's clock and a length, in seconds. Without
    any, a recorder's button is held through each labelled freeze. `dump` receives the flash
    afterwards, as .uf2 or raw. The result's `summary` has the estimated current.

    Raises CheckError if the firmware faults, misuses the hardware, or decides otherwise than
    `detect`.
    """
    build, board = read_build(folder), stored_board(folder)
    if board is None:
        raise InputError(f"{folder}: has no firmware; build it with --board")
    if output is not None and dump is not None and Path(output).resolve() == Path(dump).resolve():
        raise InputError(f"{dump}: is given for both the decisions and the dump; name two files")
    image, recorder = build.path / UF2_FILE, is_recorder(build.manifest.outputs)
    uf2 = read_limited(image)
    read = read_one(recording, reading, progress)
    for path in (output, dump):
        refuse_overwrite(path, [read, *(build.path / name for name in (MANIFEST, *build.files))])
    presses_s = _presses_s(presses, read, board, recorder)
    host, inputs = Compiled(build.model), build.model.detector.inputs
    expected = host.decisions(read)
    if not len(expected.time_s):
        raise too_short(read, inputs, host.kernel)

    progress(f"running {image} on an emulated {board.name}")
    try:
        emulated = EmulatedBoard(build.model, board, uf2, str(image), recorder=recorder)
        decisions = emulated.decisions(segments_of(read, inputs), expected.step_s, presses_s)
    except RunError as error:
        raise CheckError(f"{image}: {error}") from None
    _compare(decisions, expected, image)

    if dump is not None:
        start, content = emulated.dump()
        packed = Path(dump).suffix.lower() == ".uf2"
        write_file(dump, to_uf2(start, content, board.mcu.uf2_family) if packed else content)
    if output is not None:
        write_file(output, decisions.to_csv())
    return Simulated(**vars(decisions), summary=summary_of(emulated, board, decisions))


def _presses_s(
    presses: Sequence[tuple[float, float]], recording: Recording, board: Board, recorder: bool
) -> Floats | None:
    if not presses:
        return recording.episodes if recorder and "button" in board.pins else None
    if "button" not in board.pins:
        raise InputError(f"{board.name} has no button to press; give pins.button in its board.toml")
    for start_s, length_s in presses:
        if not (math.isfinite(start_s) and 0 < length_s < math.inf):
            raise InputError(f"a press needs a time and a length above 0, not {start_s}:{length_s}")
        if not len(intersect(np.array([[start_s, start_s + length_s]]), recording.spans)):
            raise InputError(f"{recording.name}: has no signal at the press at {start_s:g} s")
    return union(np.cumsum(np.array(presses, dtype=float), axis=1))


def _compare(found: Decisions, expected: Decisions, image: Path) -> None:
    if len(found.time_s) != len(expected.time_s):
        counts = f"{len(found.time_s)} decisions, and the host {len(expected.time_s)}"
        raise CheckError(f"{image}: the board made {counts}")
    differences = [
        (int(frame), order, column)
        for order, column in enumerate(("time_s", "score", "freeze", "cue", "state"))
        for frame in np.flatnonzero(getattr(found, column) != getattr(expected, column))[:1]
    ]
    if differences:
        frame, _, column = min(differences)
        raise CheckError(
            f"{image}: frame {frame}, at {expected.time_s[frame]:.2f} s: the board's {column} is "
            f"{getattr(found, column)[frame]}, and the host's {getattr(expected, column)[frame]}"
        )
