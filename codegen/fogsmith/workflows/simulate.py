"""`fogsmith simulate`."""

from pathlib import Path

import numpy as np

from fogsmith.detection.compiled import Compiled, segments_of, too_short
from fogsmith.detection.decisions import Decisions
from fogsmith.detection.emulated import EmulatedBoard
from fogsmith.emit.firmware.image import UF2_FILE, stored_board
from fogsmith.errors import CheckError, InputError
from fogsmith.flashlog.uf2 import to_uf2
from fogsmith.model.storage import read_limited
from fogsmith.output import StrPath, refuse_overwrite, write_file
from fogsmith.progress import Progress, silent
from fogsmith.recordings.options import ReadOptions
from fogsmith.workflows.folder import MANIFEST, read_build
from fogsmith.workflows.recordings import Recordings, listed, read_one, side_files
from fogsmith_sim.errors import RunError


def simulate(
    folder: StrPath,
    recording: Recordings,
    output: StrPath | None = None,
    *,
    dump: StrPath | None = None,
    reading: ReadOptions | None = None,
    progress: Progress = silent,
) -> Decisions:
    """Runs a build's firmware.uf2 on its emulated board, which is switched off at each gap.

    `dump` receives the diary's flash afterwards, as .uf2 or raw. Raises CheckError if the firmware
    faults, misuses the hardware, or decides otherwise than `detect`.
    """
    build, board = read_build(folder), stored_board(folder)
    if board is None:
        raise InputError(f"{folder}: has no firmware; build it with --board")
    items = listed(recording)
    built = [build.path / name for name in (MANIFEST, *build.files)]
    for path in (output, dump):
        refuse_overwrite(path, [*items, *built, *side_files(reading)])
    if output is not None and dump is not None and Path(output).resolve() == Path(dump).resolve():
        raise InputError(f"{dump}: is given for both the decisions and the dump; name two files")
    image = build.path / UF2_FILE
    uf2 = read_limited(image)
    read = read_one(items, reading, progress)
    host, inputs = Compiled(build.model), build.model.detector.inputs
    expected = host.decisions(read)
    if not len(expected.time_s):
        raise too_short(read, inputs, host.kernel)

    progress(f"running {image} on an emulated {board.name}")
    try:
        emulated = EmulatedBoard(build.model, board, uf2, str(image))
        decisions = emulated.decisions(segments_of(read, inputs), expected.step_s)
    except RunError as error:
        raise CheckError(f"{image}: {error}") from None
    _compare(decisions, expected, image)
    progress(f"all {len(decisions.time_s):,} decisions equal the host's")

    if dump is not None:
        content = bytes(emulated.flash.content)
        packed = Path(dump).suffix.lower() == ".uf2"
        family = board.mcu.uf2_family
        write_file(dump, to_uf2(board.diary.start, content, family) if packed else content)
    if output is not None:
        write_file(output, decisions.to_csv())
    return decisions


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
