"""Commands that work on one folder take turns."""

import hashlib
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from fogsmith.output import StrPath
from fogsmith.progress import Progress, silent

_RETRY_S = 0.05
_QUIET_TRIES = 20


@contextmanager
def in_turn(folder: StrPath, progress: Progress = silent) -> Iterator[None]:
    """Waits until no other process or thread has the folder. The lock is the system's own, so it
    leaves no file behind and ends with its process."""
    path = Path(folder).resolve()
    for tries in count():
        place = _place(path)
        with _tried(place) as locked:
            # The folder may have appeared meanwhile.
            if locked and place == _place(path):
                yield
                return
        if tries == _QUIET_TRIES:
            progress(f"waiting for another fogsmith to finish with {folder}")
        time.sleep(_RETRY_S)


def _place(folder: Path) -> Path:
    """A folder that is yet to be made is locked through its parent."""
    return folder if folder.is_dir() or sys.platform == "win32" else folder.parent


@contextmanager
def _tried(place: Path) -> Iterator[bool]:
    """False while another holds the lock. A file system without locks must not stop the work."""
    handle, locked = None, True
    try:
        with suppress(OSError):
            handle = _opened(place)
            locked = _locked(handle)
        yield locked
    finally:
        if handle is not None:
            os.close(handle)


def _opened(place: Path) -> int:
    if sys.platform == "win32":
        # Windows cannot lock a folder, so a file stands for it.
        name = hashlib.sha256(os.fsencode(os.path.normcase(place))).hexdigest()[:16]
        return os.open(Path(tempfile.gettempdir(), f"fogsmith-{name}.lock"), os.O_CREAT | os.O_RDWR)
    place.mkdir(parents=True, exist_ok=True)
    return os.open(place, os.O_RDONLY)


def _locked(handle: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(handle, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
