"""A long recording is mapped onto a temporary file and read in pieces, which changes nothing."""

import mmap

import numpy as np
import pytest

from fogsmith.recordings import archives, counts, spill, timing
from fogsmith.recordings.quality import signal_warnings
from fogsmith.recordings.read import read_recording
from recordings.test_cwa import ax6
from recordings.test_time import jitter, written
from recordings.walks import INPUTS, NAMES, TIME, rows, text, write


def faulty_csv(folder):
    body = rows(jitter(0.25))
    for row in body[100:300]:
        row[1:7] = ["9", *body[100][2:7]]
    for at in (400, 403, *range(497, 505), *range(590, 630)):
        body[at][2] = ""
    del body[1100:1110], body[900:1000], body[700]
    return text(body)


def gappy_csv(folder):
    body = rows(TIME.round(3))
    del body[1100:1110], body[900:1000], body[700]
    return text(body)


def coarse_csv(folder):
    return text(rows((np.arange(len(TIME)) / 80).round(2)))


def faulty_cwa(folder):
    content = ax6(folder, rate_hz=99.1)
    content[9000] ^= 1
    return bytes(content)


def dated_csv(folder):
    return text(rows(written("%Y-%m-%d %H:%M:%S.%f")), ["time", *NAMES[1:]])


@pytest.mark.parametrize("make", [faulty_csv, gappy_csv, coarse_csv, faulty_cwa, dated_csv])
def test_pieces_give_the_same_samples_counts_and_words(tmp_path, monkeypatch, make):
    def found():
        recording = read_recording(path)
        shank = recording.sensor("shank")
        segments = [(s.start_s, s.counts.tobytes()) for s in counts.to_counts(recording, INPUTS)]
        said = recording.notes, signal_warnings(recording, INPUTS), str(recording.episodes)
        return shank, (shank.time_s.tobytes(), shank.values.tobytes(), segments, said)

    path = write(tmp_path, make(tmp_path))
    _, whole = found()
    monkeypatch.setattr(spill, "IN_MEMORY_BYTES", 1000)
    monkeypatch.setattr(spill, "PIECE_ROWS", 50)
    monkeypatch.setattr(archives, "CHUNK_BYTES", 3001)
    monkeypatch.setattr(counts, "_PIECE_VALUES", 100)
    monkeypatch.setattr(timing, "_LONG_ROWS", 100)
    shank, in_pieces = found()
    assert in_pieces == whole
    store = shank.values
    while isinstance(store, np.ndarray):
        store = store.base
    assert isinstance(store, mmap.mmap)
