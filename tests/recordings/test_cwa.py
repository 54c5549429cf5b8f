"""Axivity's .cwa: written here for the AX3 and the AX6, and a real AX6's."""

import gzip
from datetime import datetime

import numpy as np
import pytest

from fogsmith.recordings.intervals import covered
from fogsmith.recordings.read import read_recording
from recordings.cwa_files import ACC_COUNTS_PER_G, GYRO_COUNTS_PER_DPS, START, write_cwa
from recordings.walks import has_note, motion, read, refusal

SCALES = np.repeat([ACC_COUNTS_PER_G, GYRO_COUNTS_PER_DPS], 3)
COUNTS = np.rint(motion(np.arange(2400) / 100) * SCALES).astype(np.int16)


def ax6(folder, **how):
    return bytearray(write_cwa(folder / "a.cwa", [COUNTS], **how).read_bytes())


@pytest.mark.parametrize("rate_hz", [100, 98.3, 103])
def test_an_ax6_gives_its_counts_at_its_true_rate(tmp_path, rate_hz):
    recording = read(tmp_path, bytes(ax6(tmp_path, rate_hz=rate_hz)), "walk.cwa", site="foot")
    foot = recording.sensors["foot"]
    np.testing.assert_array_equal(foot.values, COUNTS / SCALES)
    assert (foot.rate_hz, len(recording.spans), recording.notes) == (rate_hz, 1, ())
    assert abs((recording.started - START).total_seconds()) < 0.002


@pytest.mark.parametrize("packed", [True, False])
def test_an_ax3_gives_its_counts(tmp_path, packed):
    counts = np.rint(motion(np.arange(2400) / 100)[:, :3] * 256).astype(int)
    counts[5:9] = [[-511, 511, -1], [1022, -1022, 2], [-2044, 2044, 4], [4088, -4096, -8]]
    content = write_cwa(tmp_path / "a.cwa", [counts], packed=packed).read_bytes()
    shank = read(tmp_path, gzip.compress(content), "walk.cwa.gz").sensor("shank")
    np.testing.assert_array_equal(shank.values, counts / 256)


def test_damaged_and_missing_blocks_are_gaps(tmp_path):
    content = ax6(tmp_path)
    content[1024 + 512 * 10 + 99] ^= 1
    content[1024 + 512 * 20 : 1024 + 512 * 25] = bytes(512 * 5)
    del content[1024 + 512 * 40 : 1024 + 512 * 41], content[-100:]
    recording = read(tmp_path, bytes(content), "walk.cwa")
    expected = [[0, 4], [4.4, 8], [10, 16], [16.4, 23.6]]
    np.testing.assert_allclose(recording.spans - recording.first_s, expected, atol=0.002)
    shank = recording.sensor("shank")
    rows = np.rint((shank.time_s - recording.first_s) * 100).astype(int)
    np.testing.assert_array_equal(shank.values, COUNTS[rows] / SCALES)
    assert has_note(recording, "6 damaged blocks")
    assert has_note(recording, "cut off")


def test_a_pause_is_a_gap_and_a_clock_that_goes_back_is_refused(tmp_path):
    def jumping(by_s):
        return bytes(ax6(tmp_path, time_of=lambda n: n / 100 + np.where(n >= 1200, by_s, 0)))

    spans = read(tmp_path, jumping(3600), "walk.cwa").spans
    np.testing.assert_allclose(spans - spans[0, 0], [[0, 12], [3612, 3624]], atol=0.002)
    assert "clock jumps by -3600 s" in refusal(tmp_path, jumping(-3600), "walk.cwa")
    assert "no sound block" in refusal(tmp_path, bytes(ax6(tmp_path)[:1024]), "walk.cwa")


@pytest.mark.parametrize("by_s", [-9999, 9999])
def test_a_block_with_a_wild_time_is_a_gap(tmp_path, by_s):
    content = ax6(tmp_path, time_of=lambda n: n / 100 + np.where(n == 400, by_s, 0))
    recording = read(tmp_path, bytes(content), "walk.cwa")
    np.testing.assert_allclose(recording.spans - recording.first_s, [[0, 4], [4.4, 24]], atol=0.002)
    np.testing.assert_array_equal(recording.sensor("shank").values[400:], COUNTS[440:] / SCALES)


def test_a_rate_that_drifts_is_followed(tmp_path):
    def time_of(numbers):
        return numbers / 99 + 2 * np.sin(numbers / 150_000)

    numbers = np.arange(720_000)
    counts = np.column_stack([numbers // 1000, numbers % 1000, 0 * numbers])
    recording = read_recording(write_cwa(tmp_path / "a.cwa", [counts], time_of=time_of))
    shank = recording.sensor("shank")
    found = shank.values[:, :2].astype(float) @ [256_000, 256]
    assert np.abs(shank.time_s - recording.first_s - time_of(found)).max() < 0.1
    assert len(covered(shank)) == 1
    assert has_note(recording, f"left out {np.count_nonzero(np.diff(found) != 1)} samples")


def test_a_real_ax6_agrees_with_its_makers_export(data):
    folder = data / "exports/axivity"
    recording = read_recording(folder / "ax6_testfile.cwa")
    shank = recording.sensor("shank")
    assert (len(shank.values), len(recording.spans)) == (283 * 40, 1)
    cells = np.loadtxt(next(folder.glob("*.csv")), str, delimiter=",")
    np.testing.assert_allclose(shank.values[: len(cells)], cells[:, 1:].astype(float), atol=1e-6)
    for time_s, written in zip(shank.time_s, cells[:, 0], strict=False):
        late = recording.clock_at(time_s) - datetime.fromisoformat(written)
        assert abs(late.total_seconds()) < 0.025
