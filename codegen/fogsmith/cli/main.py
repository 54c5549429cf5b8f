"""The `fogsmith` command."""

import atexit
import gc
import os
import signal
import sys
import threading
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from fogsmith import __version__
from fogsmith.cli.stale_report import replace_stale_report
from fogsmith.errors import CheckError, InputError
from fogsmith.progress import bars_shown

COMMANDS = {
    "demo": "build a detector for a simulated patient; needs no data",
    "build": "train, generate, verify and report: the main job",
    "inspect": "show what was read from a recording",
    "train": "train a model",
    "detect": "run the compiled detector over a recording",
    "evaluate": "cross-validate a method, or judge a finished model, on a folder of patients",
    "generate": "write a model's code",
    "verify": "check that a build folder's code computes what was evaluated",
    "tune": "rebuild with another sensitivity, rhythm or cue logic",
    "study": "build every patient of a study folder",
    "recorder": "write an image that records, for a clinic with no other sensor",
    "simulate": "run a board image on the emulated board",
    "summary": "count and time the freezes in a walk, a day or a week",
    "strides": "write a row per stride",
    "diary": "read the episode log from a board's flash dump",
    "boards": "list the boards",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0 on success, 1 when a check fails, and 2 for bad input."""
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        command, args = _parsed(words)
    except SystemExit as stop:
        if stop.code:
            replace_stale_report(words, "verify did not run, because its command line was wrong")
        raise
    except (ImportError, MemoryError) as error:
        cause = str(error).strip().splitlines() or ["out of memory"]
        message = f"cannot load a library: {cause[-1]}"
        replace_stale_report(words, message)
        return _fail(message, 2)
    if argv is None:
        _set_up_process()
    try:
        with bars_shown():
            status: int = command.run(args)
        sys.stdout.flush()
    except (InputError, CheckError) as error:
        return _fail(str(error), 1 if isinstance(error, CheckError) else 2)
    except BrokenPipeError:
        # The reader has all that it wants, as with `| head`.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        return _fail(f"{error.filename or 'output'}: {error.strerror or error}", 2)
    except MemoryError:
        return _fail("out of memory; use fewer or shorter recordings", 2)
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    return status


def _parsed(words: list[str]) -> tuple[ModuleType, Namespace]:
    parser = ArgumentParser(
        prog="fogsmith",
        description="Per-patient freezing-of-gait detectors as verified fixed-point C.",
        epilog="A research tool, and no certified medical device.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"fogsmith {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    if not words or words[0] not in COMMANDS:
        parser.parse_args(words)
        parser.error("the command must come first")

    # Only the chosen command is imported. Abbreviated flags would break when one is added.
    name = words[0]
    command = import_module(f"fogsmith.cli.{name}")
    parser = ArgumentParser(f"fogsmith {name}", description=COMMANDS[name], allow_abbrev=False)
    command.add_arguments(parser)
    return command, parser.parse_intermixed_args(words[1:])


def _set_up_process() -> None:
    # The libraries make many objects that last, which the collector would search again and again.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    # A kill then unwinds like Ctrl-C, and leaves no scratch files.
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    # A patient's name must not crash the output on a console that lacks its letters.
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")


def _fail(message: str, status: int) -> int:
    print(f"fogsmith: error: {' '.join(message.splitlines())}", file=sys.stderr)
    return status
