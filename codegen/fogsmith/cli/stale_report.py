"""A command that never starts must not leave an earlier run's pass for a CI to publish."""

import re
from argparse import ArgumentError, ArgumentParser
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from fogsmith.errors import InputError

_JUNIT_START = re.compile(rb"\s*(<\?xml[^>]*>\s*)?<testsuites?[\s>]")


def replace_stale_report(words: Sequence[str], message: str) -> None:
    """Puts an error in place of the JUnit report that `--junit` names, if there is one.

    On a wrong command line that name may be a slip too, so no other file is changed or made.
    """
    parser = ArgumentParser(add_help=False, allow_abbrev=False, exit_on_error=False)
    parser.add_argument("--junit", type=Path, nargs="?", action="append", default=[])
    # The user must still hear of the first error, whatever goes wrong here.
    with suppress(ArgumentError, ImportError, InputError, MemoryError, OSError):
        named = [path for path in parser.parse_known_args(words)[0].junit if path]
        if named and _is_report(named[-1]):
            from fogsmith.verification.junit import JunitFile

            JunitFile(named[-1], "verify").error(message)


def _is_report(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return _JUNIT_START.match(file.read(1024)) is not None
