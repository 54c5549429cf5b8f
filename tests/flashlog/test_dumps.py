"""Dumps as recordings. The stored ones are from an emulated XIAO and the simulated patient.

takes.uf2 has two takes, and one freeze marked in the first. worn.uf2 has a missed freeze, a false
cue, a mute of 4 s and a low battery.
"""

import random
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest

import fogsmith
from fogsmith.detection.compiled import segments_of
from fogsmith.errors import InputError
from fogsmith.flashlog.diary import diary_of
from fogsmith.flashlog.entries import Entry, Kind
from fogsmith.flashlog.records import records_in
from fogsmith.flashlog.uf2 import flash_in, to_uf2
from fogsmith.flashlog.wearer import stored_name
from fogsmith.verification.recorded import check_recorded

STORED = Path(__file__).parents[1] / "stored" / "v2" / "board"
TAKES, WORN = (flash_in((STORED / name).read_bytes(), name) for name in ("takes.uf2", "worn.uf2"))
MODEL = fogsmith.load_model(STORED / "recorder-model.json")


@pytest.fixture
def read(tmp_path):
    def read_flash(content, name="dump.bin", **options):
        (tmp_path / name.partition("/")[0]).write_bytes(content)
        return fogsmith.read_recording(tmp_path / name, fogsmith.ReadOptions(**options))

    return read_flash


def starts(flash):
    return [at for at in range(0, len(flash), 4) if flash[at : at + 3] == b"\xf0\xd5\x01"]


def resealed(flash, record, offset, new):
    """With some bytes of one record changed, and its CRC made good."""
    content, start = bytearray(flash), starts(flash)[record]
    end = start + int.from_bytes(content[start + 6 : start + 8], "little") - 4
    content[start + offset : start + offset + len(new)] = new
    struct.pack_into("<I", content, end, zlib.crc32(content[start:end]))
    return bytes(content)


def test_stored_takes_read_as_they_always_have():
    recording = fogsmith.read_recording(STORED / "takes.uf2")
    assert recording.format == "board-takes" and "button" in recording.label_source
    assert recording.spans == pytest.approx(np.array([[0, 662 / 52], [60, 63]]))
    assert recording.episodes.tolist() == [[7, 11]]
    flashes_s = [start for start, _, kind in recording.marks if kind == "flash"]
    assert flashes_s == pytest.approx([50 / 52, 60 + 50 / 52])
    assert "LED lights at 60.96 s" in recording.notes[1]
    counts = np.concatenate([it.counts for it in segments_of(recording, MODEL.detector.inputs)])
    assert zlib.crc32(counts.astype("<i2").tobytes()) == 583951881
    assert not check_recorded([MODEL], TAKES, "dump", [], required=True)


def test_a_stored_wearers_dump_reads_as_it_always_has():
    (boot,) = fogsmith.diary(STORED / "worn.uf2").boots
    assert (boot.patient, boot.level, boot.low_battery_s) == ("simulated", 3, 25.58)
    assert [(mark.kind, mark.time_s) for mark in boot.marks] == [
        ("missed", 3.57),
        ("false", 9.57),
        ("mute", 40.57),
    ]
    assert [episode.marked_false for episode in boot.episodes] == [True, False, False, False]
    clips = fogsmith.read_recording(STORED / "worn.uf2")
    assert (clips.format, clips.patient, len(clips.spans)) == ("board-clips", "simulated", 2)
    assert [kind for *_, kind in clips.marks] == ["missed freeze", "false cue"]
    times_s = np.array([mark[:2] for mark in clips.marks])
    assert times_s == pytest.approx(np.array([[0.04, 3.04], [67.75, 69.02]]), abs=0.01)
    assert clips.episodes.tolist() == times_s[:1].tolist()


def test_the_signal_is_found_in_any_dump_that_holds_it(read):
    code = random.Random(0).randbytes(70_001)
    expected = read(TAKES).sensor("shank").values
    for content, name in (
        (code + TAKES, "flash.bin"),
        (TAKES[4096:] + TAKES[:4096], "flash.bin"),
        (to_uf2(0x1000, code + TAKES, 0xADA52840), "CURRENT.UF2"),
    ):
        assert np.array_equal(read(content, name).sensor("shank").values, expected)
    assert list(read(TAKES, site="thigh").sensors) == ["thigh"]


def test_a_label_file_replaces_the_buttons_marks(read, tmp_path):
    (tmp_path / "video.csv").write_text("start_s,end_s\n12,14\n")
    recording = read(TAKES, labels=[tmp_path / "video.csv"], label_offset_s=-10)
    assert recording.episodes.tolist() == [[2, 4]]


def test_a_dump_of_both_kinds_gives_the_newer_and_names_the_other(read):
    both = TAKES + WORN
    assert read(both).format == "board-clips" and "dump.bin/takes" in read(both).notes[0]
    assert read(both, "dump.bin/takes").episodes.tolist() == [[7, 11]]


def test_a_damaged_record_is_a_gap_after_which_nothing_is_compared(read):
    content = bytearray(TAKES)
    content[starts(TAKES)[4] + 40] ^= 1
    recording = read(bytes(content))
    assert len(recording.spans) == 3 and "gaps from faults or damage: 1" in recording.notes[0]
    assert recording.episodes == pytest.approx(np.array([[7, 11]]), abs=0.03)
    notes = []
    assert not check_recorded([MODEL], bytes(content), "dump", notes, required=True)
    assert "were not compared" in notes[1]


def test_a_board_that_decided_otherwise_fails():
    (failure,) = check_recorded([MODEL], resealed(TAKES, 6, 16, b"\1\2"), "d", [], required=True)
    record = records_in(TAKES, "")[6]
    assert (failure.signal, failure.frame) == ("take 1", record.first // 13)


def test_another_models_dump_cannot_pass_for_a_recorders(stored):
    other, notes = stored("trees"), []
    (failure,) = check_recorded([other], TAKES, "dump", [], required=True)
    assert "no decision of this recorder" in failure.detail
    assert not check_recorded([other], TAKES, "dump", notes, required=False)
    assert "not compared" in notes[0]


@pytest.mark.parametrize(
    ("content", "name", "complaint"),
    [
        ((STORED.parents[1] / "v1/diary.bin").read_bytes(), "a.bin", "holds no recorded signal"),
        (to_uf2(0, b"firmware", 0), "a.uf2", "holds no recorded signal"),
        (to_uf2(0, TAKES, 0)[:-512], "a.uf2", "UF2 blocks"),
        (TAKES, "a.bin/clips", "holds no clips"),
        (TAKES, "a.bin/other", "/takes and /clips|no such file"),
        (resealed(TAKES, 1, 2, b"\2"), "a.bin", "format version 2, .* Upgrade"),
        (resealed(TAKES, 1, 20, b"\xff"), "a.bin", "no fogsmith image writes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unusable_dump_is_refused(content, name, complaint, read):
    with pytest.raises(InputError, match=complaint):
        read(content, name)


def test_any_values_under_a_good_crc_give_a_recording_or_a_clear_error(read):
    chance, refused = random.Random(0), 0
    for trial in range(120):
        content = (TAKES, WORN)[trial % 2]
        for _ in range(3):
            new = chance.choice([b"\0", b"\xff", chance.randbytes(1)])
            offset = chance.choice([3, 4, 5, *range(8, 40)])
            content = resealed(content, chance.randrange(len(starts(content))), offset, new)
        try:
            recording = read(content)
        except InputError as error:
            assert str(error).startswith("dump.bin")
            refused += 1
        else:
            assert (np.diff(recording.sensor("shank").time_s) > 0).all()
    assert 5 < refused < 80


@pytest.mark.parametrize("patient", ["P", "Zoë <b>12", "exactly8", "é" * 100])
def test_a_patients_id_comes_back_from_its_entries(patient):
    name = stored_name(patient)
    parts = len(name) // 8
    entries = [
        Entry(at, 1, "id", Kind.WEARER, parts << 8 | at << 4 | 5, 0, 0, name[8 * at : 8 * at + 8])
        for at in range(parts)
    ]
    # The second boot has lost its own first entries.
    first, second = diary_of([*entries, Entry(9, 2, "id", Kind.STATUS, 0, 300, 0)]).boots
    assert (first.patient, first.level) == (second.patient, 5)
    if len(patient) < 20:
        assert first.patient == patient
    else:
        assert first.patient.startswith("é" * 19) and name != stored_name(patient + "x")
