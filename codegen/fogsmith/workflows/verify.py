"""`fogsmith verify`."""

from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import replace

from fogsmith.errors import FogsmithError, InputError, could_not_run
from fogsmith.output import StrPath, refuse_overwrite
from fogsmith.progress import Progress, silent
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.turns import in_turn
from fogsmith.verification.checks import run_checks
from fogsmith.verification.image import check_image
from fogsmith.verification.junit import JunitFile
from fogsmith.verification.result import Verification
from fogsmith.workflows import audit
from fogsmith.workflows.folder import BuildFolder, read_build
from fogsmith.workflows.recorder import check_dumps
from fogsmith.workflows.recordings import Recordings, listed, read_all, side_files


def verify(
    folder: StrPath,
    recordings: Recordings = (),
    *,
    compilers: Sequence[str] = (),
    prove: bool = False,
    emulated_only: bool = False,
    junit: StrPath | None = None,
    reading: ReadOptions | None = None,
    progress: Progress = silent,
) -> Verification:
    """Checks the code that is in a build folder. See `ok` in the result.

    It compiles the folder's C and runs it on this computer, with your rights. For a folder from
    someone else, `emulated_only` runs it on the emulated cores alone. `prove` adds Frama-C's proof
    of the arithmetic. `junit` is a file for the result as JUnit XML.

    Whatever keeps the checks from running raises `InputError`.
    """
    items = listed(recordings)
    refuse_overwrite(junit, [folder, *items, *side_files(reading)])
    report = JunitFile(junit, folder)
    report.begin()
    try:
        build = _read(folder, progress)
        read = read_all(items, reading, progress)
        result = run_checks(
            build.model,
            build.files,
            read,
            compilers,
            progress,
            target=build.manifest.target,
            prove=prove,
            emulated_only=emulated_only,
        )
        result = _audited(build, read, result)
    except FogsmithError as error:
        report.error(str(error))
        raise
    except Exception as error:
        report.error(could_not_run(error))
        raise InputError(could_not_run(error)) from error
    report.finish(result)
    return result


def _read(folder: StrPath, progress: Progress) -> BuildFolder:
    if not Path(folder).is_dir():
        return read_build(folder)
    with in_turn(folder, progress):
        return read_build(folder)


def _audited(build: BuildFolder, read: Sequence[Recording], result: Verification) -> Verification:
    notes = [f"{name} is not as it was generated" for name in build.changed]
    images, other_model = audit.image_failures(build), audit.model_failures(build)
    failures = list(result.failures)
    # Against another model, every file would look wrong.
    if other_model:
        failures += images + other_model
    else:
        images = images or check_image(build.model, build.files, notes)
        # The report's battery life comes from the image, so a wrong image would be blamed on it.
        failures += images or audit.report_failures(build)
        failures += check_dumps(build, read, notes)
        failures = audit.with_edits(failures, audit.code_failures(build))
    return replace(result, ok=not failures, failures=tuple(failures), notes=(*result.notes, *notes))
