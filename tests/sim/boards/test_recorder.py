"""The recorder's real images, and their dumps read back."""

import random

import numpy as np
import pytest

from board_rig import NANO, SHIPPED, XIAO, blinks, recorder_rig, rig, texts
from fogsmith.flashlog.diary import diary_of
from fogsmith.flashlog.entries import read_entries
from fogsmith.flashlog.records import Flag, records_in
from fogsmith.flashlog.stretches import measured_rate_hz, stretches_of
from fogsmith.flashlog.uf2 import read_uf2
from fogsmith.verification.recorded import check_recorded
from fogsmith_sim.boards.setup import Conditions, Fault, Trouble

RATE = 52
USED_SECTOR = b"\xf0\xd5\x01\x01".ljust(4096, b"\xff")


def stretches(board):
    return stretches_of(records_in(board.dump()[1], "dump"))


def leave_free(board, sectors):
    """All else looks used. The free ones lie on both sides of the diary."""
    for flash in (board.below, board.above):
        flash.content[:] = USED_SECTOR * (len(flash.content) // 4096)
    board.below.content[-4096:] = b"\xff" * 4096
    board.above.content[: 4096 * (sectors - 1)] = b"\xff" * 4096 * (sectors - 1)


@pytest.mark.parametrize("name", SHIPPED)
def test_each_power_on_is_a_take_that_comes_back_count_for_count(name):
    it = recorder_rig(name)
    diary = random.Random(0).randbytes(len(it.board.diary))
    board, chance = it.emulated(diary), np.random.default_rng(0)
    extremes = chance.choice([-32768, -1, 0, 32767], (200, 6))
    noise = chance.integers(-32768, 32768, (200, 6))
    hard = np.concatenate([extremes, noise, np.ones((60, 6)), extremes]).astype(np.int16)
    for counts in (it.counts, hard):
        assert np.array_equal(board.frames(counts), it.expected(counts))

    first, second = stretches(board)
    assert (first.head.number, second.head.number) == (1, 2)
    assert np.array_equal(first.counts, it.counts) and np.array_equal(second.counts, hard)
    assert it.expected(it.counts)[:, 3].any(), "the detector would have cued"
    assert not any(trace.edges_s[role] for trace in board.traces for role in ("cue", "trigger"))
    assert board.flash.content == diary

    notes = []
    assert not check_recorded([it.model], board.dump()[1], "dump", notes, required=True)
    assert f"{len(it.expected(it.counts)) + len(it.expected(hard))} decisions" in notes[0]


@pytest.mark.parametrize("name", SHIPPED)
def test_the_flash_and_the_button_are_at_their_samples(name):
    it = recorder_rig(name)
    board = it.emulated()
    bouncing = ((4.0, 4.003), (4.006, 4.01), (4.012, 6.5), (6.504, 6.507))
    trace = board.run(it.counts, Conditions(presses_s=bouncing, held_at_boot_s=3))
    (take,) = stretches(board)
    lit_s = np.array(trace.edges_s["led"][int(name == XIAO) :][:2]) - trace.origin_s
    assert lit_s == pytest.approx([1, 2], abs=0.1)
    for flag, expected_s in ((Flag.FLASH, lit_s), (Flag.BUTTON, [4, 6.5])):
        edges = np.flatnonzero(np.diff(take.flagged(flag), prepend=False))
        assert edges / RATE == pytest.approx(expected_s, abs=0.06)


@pytest.mark.parametrize("name", SHIPPED)
def test_a_power_cut_costs_under_two_seconds_and_nothing_older(name):
    it = recorder_rig(name)
    board, short = it.emulated(), it.counts[: 2 * RATE]
    board.frames(short)
    kept = [short]
    # Steps 1 and 2 are the first erase, and the second comes after about 1,000.
    for step in [1, 2, 3, *random.Random(0).sample(range(4, 1300), 4)]:
        board.below.cut_at_step = board.below.steps + step
        trace = board.run(it.counts)
        assert trace.power_cut
        found = [take.counts for take in stretches(board)]
        assert all(map(np.array_equal, kept, found)) and len(found) - len(kept) in (0, 1)
        newest = found[-1] if len(found) > len(kept) else it.counts[:0]
        assert np.array_equal(newest, it.counts[: len(newest)])
        assert trace.end_s - trace.origin_s - len(newest) / RATE < 2
        kept = found
    board.frames(short)
    numbers = [take.head.number for take in stretches(board)]
    assert numbers == list(range(1, len(kept) + 2))


def test_the_slowest_erase_never_leaves_two_seconds_unwritten():
    it = recorder_rig(NANO)
    board = it.emulated()
    whole = it.emulated()
    whole.run(it.counts)
    steps = len(whole.below.content[:4096].rstrip(b"\xff")) // 4 + 2
    # At the last word of the first record after an erase.
    board.below.cut_at_step = steps + 2 + whole.below.read(whole.below.region.start + 4102, 2) // 4
    trace = board.run(it.counts)
    (take,) = stretches(board)
    assert len(board.below.erases) == 2 and trace.power_cut
    assert trace.end_s - trace.origin_s - len(take.counts) / RATE < 2


@pytest.mark.parametrize("name", SHIPPED)
def test_a_full_store_stops_and_shows_it_until_it_is_emptied(name):
    it = recorder_rig(name)
    board, counts = it.emulated(bytes(len(it.board.diary))), it.repeated(3)
    leave_free(board, 2)
    board.frames(counts)
    (take,) = stretches(board)
    assert 15 * RATE < len(take.counts) < len(counts)
    assert np.array_equal(take.counts, counts[: len(take.counts)])
    before = board.dump()
    trace = board.run(it.counts)
    assert board.dump() == before and texts(trace, "F") == ["F,10"]
    assert trace.loads_s["led"] > trace.metered_s - 1.5

    blocks = read_uf2(it.files["empty.uf2"], "", it.board.mcu.uf2_family)
    image = read_uf2(it.files["firmware.uf2"], "")
    store = [address for region in it.board.takes for address in region[::256]]
    assert all(blocks[address] == b"\xff" * 256 for address in store)
    assert image.items() <= blocks.items() and not blocks.keys() & set(it.board.diary[::256])


def test_it_borrows_the_diarys_unused_sectors_and_erases_them_once_it_is_emptied():
    it = recorder_rig(XIAO)
    worn = rig(XIAO).emulated()
    worn.run(it.counts)
    diary = bytes(worn.flash.content)
    board, counts = it.emulated(diary), it.repeated(3)
    leave_free(board, 2)
    board.frames(counts)
    (take,) = stretches(board)
    assert np.array_equal(take.counts, counts) and board.flash.erases
    assert board.flash.content[:4096] == diary[:4096]

    worn.flash.content[:] = board.flash.content
    worn.run(it.counts)
    boots = diary_of(read_entries(bytes(worn.flash.content), "dump")).boots
    assert [len(boot.episodes) for boot in boots] == [1, 1]

    emptied = it.emulated(bytes(board.flash.content))
    emptied.frames(it.counts[:RATE])
    assert [len(take.counts) for take in stretches(emptied)] == [RATE]
    assert emptied.flash.content == diary


@pytest.mark.parametrize("name", SHIPPED)
def test_a_worn_sector_is_passed_over_and_worn_flash_stops_it(name):
    it = recorder_rig(name)
    board = it.emulated()
    board.below.worn_sectors = {board.below.region.start + 4096}
    board.frames(it.counts)
    board.below.worn_out = True
    trace = board.run(it.counts)
    (take,) = stretches(board)
    assert np.array_equal(take.counts, it.counts)
    assert texts(trace, "F") == ["F,9"] and sum(board.below.erases.values()) == 3 + 3
    assert blinks(trace, it.board, trace.origin_s + 2) == 9


def test_a_fault_is_a_gap_and_the_detector_is_checked_on_both_sides():
    it = recorder_rig(XIAO)
    board, counts = it.emulated(), it.repeated(2)
    trace = board.run(counts, Conditions((Fault(Trouble.DATA_NACK, 12, 12.3),)))
    before, after = stretches(board)
    assert before.head.number == after.head.number
    assert np.array_equal(before.counts, counts[: len(before.counts)])
    again = trace.first_samples[-1]
    assert np.array_equal(after.counts, counts[again : again + len(after.counts)])
    assert after.head.time_s - before.head.time_s == pytest.approx(again / RATE, abs=0.04)
    assert not check_recorded([it.model], board.dump()[1], "dump", [], required=True)


@pytest.mark.parametrize("error", [0, 0.02])
def test_the_imus_true_rate_is_measured(error):
    it = recorder_rig(XIAO)
    board = it.emulated()
    board.run(it.repeated(2), Conditions(imu_rate_error=error))
    rate_hz = measured_rate_hz(stretches(board))
    assert rate_hz == pytest.approx(RATE * (1 + error), rel=1e-3 if error else 0)
