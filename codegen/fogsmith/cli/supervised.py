"""Runs work in a child process, so that a native library that aborts cannot end the command."""

import os
import signal
import sys
import tempfile
import warnings
from collections.abc import Callable
from typing import IO, NoReturn

from fogsmith.errors import FogsmithError, InputError, could_not_run
from fogsmith_sim.errors import ending

_DONE, _FAILED = b"+", b"-"


def supervised(work: Callable[[], bytes]) -> bytes:
    """What `work` returns. However it fails, this raises `InputError`."""
    # Forking is safe on Linux alone, and a caller that captures the output would lose the child's.
    if sys.platform != "linux" or sys.stderr is not sys.__stderr__:
        return work()
    sys.stdout.flush()
    with tempfile.TemporaryFile() as answer, tempfile.TemporaryFile() as log:
        # The warning is of NumPy's threads, which its library restarts in a child.
        with warnings.catch_warnings(action="ignore"):
            child = os.fork()
        if child == 0:
            _child(work, answer, log)
        try:
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        except KeyboardInterrupt:
            os.kill(child, signal.SIGTERM)
            os.waitpid(child, 0)
            raise
        answer.seek(0)
        log.seek(0)
        mark, content, said = answer.read(1), answer.read(), log.read(2000).decode(errors="replace")
    if status == 0 and mark == _DONE:
        return content
    if mark == _FAILED:
        raise InputError(content.decode(errors="replace"))
    cause = " ".join(said.split())[:200] or "it may need more memory"
    raise InputError(f"the checks could not run: their process {ending(status)}: {cause}")


def _child(work: Callable[[], bytes], answer: IO[bytes], log: IO[bytes]) -> NoReturn:
    try:
        # Progress still reaches the user. What native code prints as it dies goes to the log.
        sys.stderr = os.fdopen(os.dup(2), "w", buffering=1, errors="backslashreplace")
        os.dup2(log.fileno(), 2)
        try:
            content = _DONE + work()
        except Exception as error:
            message = str(error) if isinstance(error, FogsmithError) else could_not_run(error)
            content = _FAILED + message.encode(errors="backslashreplace")
        answer.write(content)
        answer.flush()
        os._exit(0)
    finally:
        os._exit(2)
