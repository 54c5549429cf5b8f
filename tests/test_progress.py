import io
import re
import sys
import time

import pytest

from fogsmith import progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


def work():
    for part in progress.counted(range(2), "testing \x1b[31mP01"):
        progress.write_line(f"part {part}")
        time.sleep(0.11)


@pytest.fixture(autouse=True)
def bars_at_once(monkeypatch):
    monkeypatch.setattr(progress, "BAR_AFTER_S", 0)


def test_a_terminal_shows_a_bar_with_the_time_left(monkeypatch):
    monkeypatch.setattr(sys, "stderr", Terminal())
    with progress.bars_shown():
        work()
    shown = sys.stderr.getvalue()
    assert re.search(r"testing \?\[31mP01 +50%\|.+\| 00:00 left", shown)
    assert "\r\x1b[Kpart 1\n" in shown


@pytest.mark.parametrize(("stream", "by_command"), [(io.StringIO, True), (Terminal, False)])
def test_a_log_and_a_library_call_get_plain_lines(monkeypatch, stream, by_command):
    monkeypatch.setattr(sys, "stderr", stream())
    if by_command:
        with progress.bars_shown():
            work()
    else:
        work()
    assert sys.stderr.getvalue() == "part 0\npart 1\n"


def test_an_error_leaves_no_bar_behind(monkeypatch):
    monkeypatch.setattr(sys, "stderr", Terminal())
    parts = progress.counted(range(3), "testing")
    with pytest.raises(ZeroDivisionError), progress.bars_shown():
        1 / next(parts)
    assert re.search(r"left\r +\r$", sys.stderr.getvalue())
