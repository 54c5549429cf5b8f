"""The errors that fogsmith raises on purpose."""


class FogsmithError(Exception):
    """Base class. The message is one line that names the cause and, where known, the remedy."""


class InputError(FogsmithError):
    """A file, option or tool cannot be used. The command line exits with 2."""


class CheckError(FogsmithError):
    """A check ran and failed. The command line exits with 1."""


class NothingToLearnError(InputError):
    """The labels lack freezes, or lack anything else."""


def could_not_run(error: Exception) -> str:
    """One line for an error that nobody raised on purpose, such as a runner's."""
    if isinstance(error, MemoryError):
        return "the checks could not run: out of memory"
    cause = " ".join(str(error).split())[:300]
    return f"the checks could not run: {type(error).__name__}: {cause}".rstrip(": ")
