"""A helper for your own test suite."""

from collections.abc import Sequence

from fogsmith.output import StrPath
from fogsmith.recordings.options import ReadOptions
from fogsmith.verification.result import Verification
from fogsmith.workflows.recordings import Recordings
from fogsmith.workflows.verify import verify

__all__ = ["assert_verified"]


def assert_verified(
    folder: StrPath,
    recordings: Recordings = (),
    *,
    compilers: Sequence[str] = (),
    prove: bool = False,
    emulated_only: bool = False,
    reading: ReadOptions | None = None,
) -> Verification:
    """Runs `fogsmith.verify`, and raises `AssertionError` with each failure's frame and stage.

    A missing folder or tool raises `InputError`, so the test fails and is never skipped.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line, and not this function.
    result = verify(
        folder,
        recordings,
        compilers=compilers,
        prove=prove,
        emulated_only=emulated_only,
        reading=reading,
    )
    if not result.ok:
        lines = (f"{folder} does not verify", *map(str, result.failures), *result.notes)
        raise AssertionError("\n".join(lines))
    return result
