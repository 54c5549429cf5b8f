"""What can go wrong when C is compiled and run."""

import signal

KILLED = (-9, -15)
"""The statuses of a process that was stopped from outside, as when memory runs out."""


class ToolError(Exception):
    """A tool is missing, is unusable or has crashed. That says nothing about the code."""


class CompileError(Exception):
    """The compiler refused the code. The message is its first complaint."""


class RunError(Exception):
    """The code crashed or did not finish."""


def ending(status: int) -> str:
    """How a process ended, to follow its name in a sentence."""
    if status < 0:
        return f"was stopped by signal {-status} ({signal.strsignal(-status)})"
    return f"exited with {status}"
