"""How long work tells what it is doing: in lines for everyone, and in bars on a terminal."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import TypeVar

Progress = Callable[[str], None]
T = TypeVar("T")

BAR_AFTER_S = 1.0
_BAR = "{desc} {percentage:3.0f}%|{bar}| {remaining} left"
_open_bars: ContextVar[ExitStack | None] = ContextVar("open_bars", default=None)


def silent(message: str) -> None:
    """The default for library use."""


@contextmanager
def bars_shown() -> Iterator[None]:
    """Lets the work inside draw bars, if standard error is a terminal. None outlasts an error."""
    with ExitStack() as bars:
        token = _open_bars.set(bars if sys.stderr.isatty() else None)
        try:
            yield
        finally:
            _open_bars.reset(token)


@contextmanager
def bar(task: str, total: float) -> Iterator[Callable[[float], object]]:
    """Gives a function to call with each further amount of the total that is done."""
    bars = _open_bars.get()
    if bars is None:
        yield lambda amount: None
        return
    from tqdm import tqdm

    name = "".join(letter if letter.isprintable() else "?" for letter in task)
    with tqdm(desc=name, total=total, bar_format=_BAR, delay=BAR_AFTER_S, leave=False) as shown:
        bars.callback(shown.close)
        # A total may be an estimate, and tqdm drops the time left once it is passed.
        yield lambda amount: shown.update(min(amount, total - shown.n))


def counted(items: Iterable[T], task: str, total: int | None = None) -> Iterator[T]:
    """The items, with a bar that advances as each is finished with."""
    if total is None:
        assert isinstance(items, Sized)
        total = len(items)
    with bar(task, total) as advance:
        for item in items:
            yield item
            advance(1)


def write_line(line: str) -> None:
    """To standard error, in place of any bar, which returns below it at its next step."""
    if _open_bars.get() is not None and "tqdm" in sys.modules:
        # tqdm's own `write` would also draw bars that are not due yet, and then not clear them.
        print("\r\x1b[K", end="", file=sys.stderr)
    print(line, file=sys.stderr, flush=True)
