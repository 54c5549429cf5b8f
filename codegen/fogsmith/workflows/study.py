"""`fogsmith study`."""

import hashlib
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from fogsmith.emit.firmware.board import load_board
from fogsmith.errors import FogsmithError, InputError
from fogsmith.methods import method_named
from fogsmith.output import StrPath, write_file
from fogsmith.parallel import in_parallel, worker_count
from fogsmith.progress import Progress, counted, silent
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.report.index import MARK, Entry, index_html
from fogsmith.training.options import TrainOptions
from fogsmith.workflows.build import Build, build
from fogsmith.workflows.folder import MANIFEST
from fogsmith.workflows.patients import NO_RECORDINGS, StudySource, patients_of

INDEX = "index.html"


@dataclass(frozen=True)
class StudyBuild:
    index: Path
    builds: dict[str, Build]
    failures: dict[str, FogsmithError]
    """Why each other patient was not built."""


def study(
    study: StudySource,
    output: StrPath,
    *,
    method: str | None = None,
    board: StrPath | None = None,
    options: TrainOptions | None = None,
    reading: ReadOptions | None = None,
    compilers: Sequence[str] = (),
    jobs: int | None = None,
    progress: Progress = silent,
) -> StudyBuild:
    """Builds each patient into a sub-folder of `output`, and writes an index page.

    A patient who cannot be built raises nothing, and is listed in `failures`.
    """
    # What would fail for everyone should fail once, and now.
    root, workers = Path(output), worker_count(jobs)
    if method is not None:
        method_named(method)
    if board is not None:
        load_board(board)
    patients = patients_of(study, reading, progress)
    _check_output(root, study, patients)

    folders = _folder_names(patients)
    build_one = partial(
        build, method=method, board=board, options=options, reading=reading, compilers=compilers
    )
    tasks = [
        partial(_attempt, build_one, patient, items, root / folders[patient])
        for patient, items in patients.items()
    ]
    progress(f"building {len(tasks)} patients")
    done, entries = StudyBuild(root / INDEX, {}, {}), []
    results = counted(in_parallel(tasks, workers), "building", len(tasks))
    for patient, result in zip(patients, results, strict=True):
        if isinstance(result, Build):
            done.builds[patient] = result
            for warning in result.warnings:
                progress(f"warning: {folders[patient]}: {warning}")
            entries.append(Entry(patient, folders[patient], result.model))
        else:
            done.failures[patient] = result
            stale = (root / folders[patient] / MANIFEST).exists()
            entries.append(Entry(patient, folders[patient], None, str(result), stale))
        outcome = "not built" if patient in done.failures else "built"
        progress(f"{len(entries)} of {len(tasks)}: {folders[patient]} {outcome}")
    write_file(done.index, index_html(entries))
    return done


def _attempt(
    build_one: Callable[..., Build], patient: str, items: list[StrPath | Recording], folder: Path
) -> Build | FogsmithError:
    if not items:
        return InputError(NO_RECORDINGS)
    try:
        return build_one(items, folder, patient=patient)
    except FogsmithError as error:
        return error
    except Exception as error:
        # Not even a fault of ours may cost the other patients their builds.
        return FogsmithError(
            f"unexpected {type(error).__name__}: {error}. Run `fogsmith build` on this patient "
            "to see where"
        )


def _check_output(root: Path, study: StudySource, patients: Iterable[str]) -> None:
    if root.exists() and not root.is_dir():
        raise InputError(f"{root}: is a file; the output is a folder")
    if not isinstance(study, Mapping):
        source = Path(study).resolve()
        by_folder = any((source / patient).is_dir() for patient in patients)
        if root.resolve() == source or (by_folder and root.resolve().is_relative_to(source)):
            raise InputError(
                f"{root}: is inside the study, and would pass for a patient. Write it elsewhere"
            )
    index = root / INDEX
    if index.exists() and not (index.is_file() and MARK.encode() in index.read_bytes()):
        raise InputError(f"{index}: is in the way and is not from fogsmith; move it or use -o")


def _folder_names(patients: Iterable[str]) -> dict[str, str]:
    """Each ID as it is, unless some file system would refuse it or take it for another."""
    safe = {
        patient: re.sub(r'[\x00-\x1f\x7f\ud800-\udfff/\\<>:"|?*]|^[. ]|[. ]$', "_", patient)[:60]
        for patient in patients
    }
    taken = Counter([INDEX, "", *(name.casefold() for name in safe.values())])
    return {
        patient: name
        if name == patient and taken[name.casefold()] == 1
        else f"{name}-{hashlib.sha256(ascii(patient).encode()).hexdigest()[:6]}"
        for patient, name in safe.items()
    }
