"""The diary as the real images write it, on both chips' flash."""

import random
import struct
import zlib
from copy import deepcopy

import numpy as np
import pytest

from board_rig import OWN, rig
from fogsmith.flashlog.diary import diary_of
from fogsmith.flashlog.entries import Kind, read_entries
from fogsmith_sim.boards.flash import Flash, PowerCut

PER_SECTOR = 128
FIRST_KINDS = [Kind.BOOT, Kind.WEARER, Kind.WEARER, Kind.EPISODE]


def filled(count):
    """Two sectors, as they are after this many entries."""
    flash = bytearray(b"\xff" * 8192)
    for sequence in range(count):
        start = 32 * sequence % len(flash)
        if sequence % PER_SECTOR == 0:
            flash[start : start + 4096] = b"\xff" * 4096
        body = struct.pack("<HBBIHHII8s", 0xD1F0, 1, 2, sequence, 7, 0, sequence, 50, b"previous")
        flash[start : start + 32] = body + struct.pack("<I", zlib.crc32(body))
    return bytes(flash)


def entries_on(board):
    return read_entries(bytes(board.flash.content), "dump")


def cuts_of(board, counts, monkeypatch):
    """Runs the board once. Gives its flash as a power cut at each step would have left it."""
    cuts = {}

    def forking(change):
        def fork_then_change(flash, *args):
            for step in (flash.steps + 1, flash.steps + 2):
                fork = deepcopy(flash)
                fork.cut_at_step = step
                try:
                    change(fork, *args)
                except PowerCut:
                    cuts[step] = fork
            change(flash, *args)

        return fork_then_change

    with monkeypatch.context() as patch:
        for name in ("program", "erase"):
            patch.setattr(Flash, name, forking(getattr(Flash, name)))
        board.run(counts)
    return cuts


@pytest.mark.parametrize("name", OWN)
def test_a_power_cut_at_every_step_loses_no_finished_entry(name, monkeypatch):
    it = rig(name)
    # Three slots are left, for the boot and the wearer. The episode needs the oldest sector.
    before = filled(3 * PER_SECTOR - 3)
    whole = it.emulated(before)
    cuts = cuts_of(whole, it.counts, monkeypatch)
    complete = entries_on(whole)
    assert whole.flash.steps == len(cuts) == 3 * 8 + 2 + 8
    assert [entry.kind for entry in complete[-4:]] == FIRST_KINDS
    old = set(read_entries(before, "dump"))
    kept = set(complete[:-4])
    assert kept == {entry for entry in old if entry.sequence >= 2 * PER_SECTOR}

    # A board that really loses its power ends with the same flash.
    board = it.emulated(before)
    board.flash.cut_at_step = 25
    trace = board.run(it.counts)
    assert trace.power_cut and not trace.is_high("cue", trace.end_s)
    assert board.flash.content == cuts[25].content

    # Long enough for a boot's entries. Without noise the board would also log a stuck sensor.
    rows = 10 * round(it.model.detector.inputs.rate_hz)
    still = it.counts[0] + np.random.default_rng(0).integers(-2, 3, (rows, 3))
    for step, flash in cuts.items():
        board.flash = flash
        after_cut = set(entries_on(board))
        finished = (kept if step > 24 else old) | set(complete[-4:][: min((step - 1) // 8, 3)])
        assert finished <= after_cut <= old | set(complete), step

        board.run(still)
        *survivors, boot, _, _ = entries_on(board)
        assert finished & set(complete) <= set(survivors), step
        assert (boot.kind, boot.boot) == (Kind.BOOT, survivors[-1].boot + 1)
        assert diary_of(entries_on(board)).missing == 0


def test_wear_is_spread_over_the_sectors():
    it = rig("own-nrf")
    erased = []
    for laps in range(1, 5):
        board = it.emulated(filled(laps * PER_SECTOR - 3))
        board.run(it.counts)
        erased += board.flash.erases.elements()
        assert entries_on(board)[-1].sequence == laps * PER_SECTOR
    assert erased == [0x41000, 0x40000, 0x41000, 0x40000]


@pytest.mark.parametrize("name", OWN)
def test_another_programs_data_is_not_taken_for_a_diary(name):
    it = rig(name)
    board = it.emulated(random.Random(0).randbytes(8192))
    board.run(it.counts)
    assert [(entry.sequence, entry.boot) for entry in entries_on(board)] == [
        (n, 1) for n in range(4)
    ]


def test_worn_out_flash_stops_the_diary_but_not_the_cue():
    it = rig("own-nrf")
    before = filled(PER_SECTOR + 5)
    board = it.emulated(before)
    board.flash.worn_out = True
    counts = it.repeated(3)
    assert (board.frames(counts) == it.expected(counts)).all()
    assert entries_on(board) == read_entries(before, "dump")
    assert board.flash.steps == 3 * 8
