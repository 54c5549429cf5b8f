"""Lays generated C out again, since a prefix of any length moves every column.

The formatter is the one that pip installed, at its pinned version, and the style is given in full.
Nothing on the PATH or in a `.clang-format` can change the bytes.
"""

import re
import subprocess
from collections.abc import Mapping
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from fogsmith.errors import InputError

VERSION = "14.0.6"
STYLE = (
    "{BasedOnStyle: LLVM, IndentWidth: 4, ColumnLimit: 100, "
    "AllowShortFunctionsOnASingleLine: None, SortIncludes: Never}"
)
_SUFFIXES = (".c", ".h", ".ino")
_REMEDY = f"run pip install clang-format=={VERSION}"


def laid_out(files: Mapping[str, str]) -> dict[str, str]:
    """The same files. Those that are not C stay as they are."""
    return {
        name: _formatted(text) if name.endswith(_SUFFIXES) else text for name, text in files.items()
    }


@lru_cache(maxsize=128)
def _formatted(code: str) -> str:
    # clang-format would split such a macro with a backslash, where a person moves the comment.
    code = re.sub(r"(?m)^(?=.{101})(#define .*) (/\*.*\*/)$", r"\2\n\1", code)
    return _run(_program(), f"--style={STYLE}", "--assume-filename=generated.c", given=code)


@cache
def _program() -> str:
    spec = find_spec("clang_format")
    if spec is None or spec.origin is None:
        raise InputError(f"the clang-format package is missing; {_REMEDY}")
    program = str(Path(spec.origin).parent / "data" / "bin" / "clang-format")
    if VERSION not in _run(program, "--version").split():
        raise InputError(f"another version of clang-format would give other bytes; {_REMEDY}")
    return program


def _run(*command: str, given: str = "") -> str:
    """In bytes, so that Windows changes no line ending."""
    try:
        done = subprocess.run(command, input=given.encode(), capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise InputError(f"clang-format does not run ({error}); {_REMEDY}") from None
    return done.stdout.decode()
