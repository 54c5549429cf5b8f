"""Labels in a column, in a sheet, and in ELAN's files."""

import datetime

import numpy as np
import pytest

from recordings.test_text_forms import workbook
from recordings.walks import (
    EPISODES,
    FROZEN,
    NAMES,
    TIME,
    assert_is_the_walk,
    clean_text,
    has_note,
    read,
    refusal,
    rows,
    text,
    write,
)

UNLABELLED = text(rows(freeze=None), NAMES[:7])


def eaf(**tiers):
    slots, body = "", ""
    for name, entries in tiers.items():
        body += f'<TIER TIER_ID="{name}">'
        for at, (start, end, value) in enumerate(entries):
            key = f"{name}{at}"
            for suffix, time in (("a", start), ("b", end)):
                slots += f'<TIME_SLOT TIME_SLOT_ID="{key}{suffix}" TIME_VALUE="{time * 1000:.0f}"/>'
            body += (
                f'<ANNOTATION><ALIGNABLE_ANNOTATION ANNOTATION_ID="{key}" TIME_SLOT_REF1="{key}a" '
                f'TIME_SLOT_REF2="{key}b"><ANNOTATION_VALUE>{value}</ANNOTATION_VALUE>'
                "</ALIGNABLE_ANNOTATION></ANNOTATION>\n"
            )
        body += "</TIER>"
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<ANNOTATION_DOCUMENT>\n'
        f'<HEADER TIME_UNITS="milliseconds"/><TIME_ORDER>{slots}</TIME_ORDER>\n'
        f"{body}</ANNOTATION_DOCUMENT>"
    )


def marked(word):
    return [(*episode, word) for episode in EPISODES]


def labelled(folder, labels, walk=UNLABELLED, **options):
    return read(folder, walk, labels=write(folder, labels, "video.txt"), **options)


def label_refusal(folder, labels, walk=UNLABELLED, **options):
    return refusal(folder, walk, labels=write(folder, labels, "video.txt"), **options)


@pytest.mark.parametrize(
    "words",
    [("no", "yes"), ("FALSE", "TRUE"), ("", "FOG"), ("walk", "freeze"), ("No FoG", "FoG"),
     ("0.0", "1.0"), ("", "x"), ("none", "Freezing"), ("non-FOG", "FOG"), ("nofog", "fog")],
    ids=str,
)  # fmt: skip
@pytest.mark.parametrize("name", ["FoG", "label"])
def test_label_words_in_a_column(tmp_path, words, name):
    content = text(rows(freeze=np.array(words)[FROZEN]), [*NAMES[:7], name])
    assert_is_the_walk(read(tmp_path, content))


@pytest.mark.parametrize("words", [("1", "2"), ("no", "maybe"), ("walk", "freze"), ("0", "0.5")])
def test_an_unclear_label_needs_a_freeze_word(tmp_path, words):
    content = text(rows(freeze=np.array(words)[FROZEN]))
    assert f"line 386: '{words[1]}'" in refusal(tmp_path, content)
    assert_is_the_walk(read(tmp_path, content, freeze_words=words[1]))


def test_a_column_of_codes_is_not_taken_for_freezes(tmp_path):
    recording = read(tmp_path, text(names=[*NAMES[:7], "activity"]))
    assert recording.episodes is None
    assert has_note(recording, "--freeze-word")


def test_empty_label_cells_are_mended_or_left_out(tmp_path):
    cells = FROZEN.astype(str)
    cells[400:403] = cells[18 * 64 :] = ""
    recording = read(tmp_path, text(rows(freeze=cells)))
    assert recording.episodes.tolist() == EPISODES
    assert recording.spans.tolist() == [[0, 18]]
    assert read(tmp_path, text(rows(freeze=[""] * len(TIME)))).episodes is None


def test_two_raters_columns_need_a_choice(tmp_path):
    content = text(rows(freeze=np.c_[1 - FROZEN, FROZEN]), [*NAMES[:7], "fog_a", "fog_b"])
    assert "--columns freeze=" in refusal(tmp_path, content)
    assert_is_the_walk(read(tmp_path, content, columns=["freeze=fog_b"]))


def clock(seconds):
    return datetime.time(0, 0, int(seconds), int(seconds % 1 * 1e6))


SHEETS = {
    "seconds": "start,end\n6,9.5\n14.25,17\n",
    "no header": "6,9.5\n14.25,17",
    "spaces": "6 9.5\n14.25 17",
    "dashes": "0:06 - 0:09.5\n0:14.25 - 0:17\n",
    "minutes": "Onset\tOffset\n0:06\t0:09.5\n0:14.25\t0:17\n",
    "subtitle times": "Start;End;Label\n00:00:06,000;00:00:09,500;FOG\n"
    "00:00:14,250;00:00:17,000;FOG",
    "subtitle times and commas": "start,end\n00:00:06,000,00:00:09,500\n00:00:14,250,00:00:17,000",
    "mixed": 'from,to\n6,"00:00:09,500"\n0:14.25,17 s\n',
    "decimal commas": "Beginn;Ende\n6,0;9,5\n14,25;17\n".encode("utf-16"),
    "milliseconds": "start_ms,end_ms\n6000,9500\n14250,17000\n",
    "durations": "Onset (s),Duration (s)\n6,3.5\n14.25,2.75\n",
    "titled": "Rated on video\n\nNo,Start,End,Comment\n1,6,9.5,door\n\n2,14.25,17,turn\nTotal,,,\n",
    "remark on two lines": 'start,end,remark\n6e+00,9.5,"at the\ndoor"\n14.25,17,\n',
    "numbered": "1,6,9.5\n2,14.25,17\n",
    "out of order": "end,start\n17,14.25\n9.5,6\n8,7\n",
    "other events": "start,end,event\n0,6,walk\n6,9.5,freeze\n10,12,doorway\n14.25,17,FOG turn\n",
    "flags": "start,end,FoG\n0,6,no\n6,9.5,yes\n10,12,FALSE\n14.25,17,TRUE\n",
    "kinds": "FOG start,FOG end,type\n6,9.5,shuffling\n14.25,17,akinesia\n",
    "audacity": "6.000000\t9.500000\tfog\n14.250000\t17.000000\tfog\n",
    "several walks": "file,start,end\nother.csv,1,2\nwalk.csv,6,9.5\nwalk.csv,14.25,17\n",
    "elan export": '"FOG"\t""\t"6.000"\t"9.500"\t"3.500"\t""\n"Task"\t"P1"\t"0.000"\t"19.000"\t'
    '"19.000"\t"walk"\n"FOG"\t""\t"14.250"\t"17.000"\t"2.750"\t"trembling"\n',
    "elan export, two clocks": "default\t\t00:00:06.000\t6.0\t00:00:09.500\t9.5\t00:00:03.500\t3.5"
    "\tFOG\ndefault\t\t00:00:14.250\t14.25\t00:00:17.000\t17.0\t00:00:02.750\t2.75\tFOG\n",
    "elan export in ms": "FOG\t\t6000\t9500\t3500\ta\nFOG\t\t14250\t17000\t2750\tb\n",
    "elan export by tier": "Begin Time - ss.msec\tEnd Time - ss.msec\tDuration - ss.msec\tFOG\tTask"
    "\n0.0\t6.0\t6.0\t\twalk\n6.0\t9.5\t3.5\tyes\t\n14.25\t17.0\t2.75\tyes\t\n",
    "eaf by tier": eaf(Task=[(0, 19, "walk")], FoG=marked("")),
    "eaf by word": eaf(Speech=[(1, 2, "yes")], Events=[(0, 6, "door"), *marked("Freezing")]),
    "xlsx": workbook(
        Notes=[["Times are from the video"]] * 9,
        FoG=[["Start", "End"], *([*map(clock, e)] for e in EPISODES)],
    ),
    "a label for each sample": text(rows(acc=None, gyro=None), ["time_s", "freeze"]),
}


@pytest.mark.parametrize("form", SHEETS)
def test_each_label_file_gives_the_same_episodes(tmp_path, form):
    recording = labelled(tmp_path, SHEETS[form])
    assert_is_the_walk(recording)
    assert [name for name, _ in recording.other_files] == ["video.txt"]


def test_one_label_is_enough(tmp_path):
    for sheet in ("6,9.5", "start;end\n6;9,5", "FOG\t\t6.0\t9.5\t3.5\tFOG"):
        assert labelled(tmp_path, sheet).episodes.tolist() == EPISODES[:1]


def test_the_offset_is_added_to_the_labels(tmp_path):
    assert_is_the_walk(labelled(tmp_path, "1:06,1:09.5\n1:14.25,1:17", label_offset_s=-60))


def test_a_label_file_replaces_the_column(tmp_path):
    assert labelled(tmp_path, "start,end\n1,2\n", clean_text()).episodes.tolist() == [[1, 2]]
    assert labelled(tmp_path, "start,end\n", clean_text()).episodes.shape == (0, 2)


def test_labels_are_placed_on_a_clock_that_starts_elsewhere(tmp_path):
    def walk(zero_s):
        return text(rows(TIME + zero_s, freeze=None), NAMES[:7])

    unix_s = 1_704_067_190
    for sheet in (
        SHEETS["seconds"],
        "23:59:56,23:59:59.5\n00:00:04.25,00:00:07\n",
        "2023-12-31 23:59:56,2023-12-31 23:59:59.5\n2024-01-01 00:00:04.25,2024-01-01 00:00:07\n",
    ):
        assert_is_the_walk(labelled(tmp_path, sheet, walk(unix_s)), zero_s=unix_s)
    assert "fit both ways" in label_refusal(tmp_path, SHEETS["seconds"], walk(2))
    assert_is_the_walk(labelled(tmp_path, SHEETS["seconds"], walk(2), label_offset_s=0), zero_s=2)


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("start,end\n6,9.5\n83.5,90\n", "line 3: the freeze from 83.5 to 90 s falls outside"),
        ("start,end\n18,25\n", "falls outside"),
        ("start,end\n-5,2\n", "falls outside"),
        ("start,end\n9,6\n", "line 2: the freeze does not end after it starts"),
        ("start,end\n6,\n", "line 2: an empty cell is not a time"),
        ("start,end\n#REF!,9\n", "'#REF!' is not a time"),
        ("start,end,label\n6,9,FOG\n10,12,FOGturn\n", "may or may not"),
        ("start,end\n6,0:75\n", "'0:75' is not a time"),
        ("start,end\n6,0,9,5\n", "decimal commas"),
        ("start frame,end frame\n6,9\n", "not in seconds"),
        ("start,end,label\n6,9,FOG\n10,12,FOG?\n", "line 3: 'FOG?' may or may not"),
        ("start,end,label\n6,9,Blockade\n", "--freeze-word"),
        ("nothing here\n", "no start and end"),
        (eaf(A=marked("FOG"), B=[(1, 2, "FOG")]), "--label-tier"),
        (eaf(Speech=[(1, 2, "hello")]), "no label names a freeze"),
        (eaf(FOG=marked(""))[:-30], "damaged XML"),
        (eaf(FOG=marked("")).replace(' TIME_VALUE="6000"', ""), "has no time"),
        (eaf().replace("?>", '?><!DOCTYPE a [<!ENTITY b "c">]>'), "document type"),
    ],
    ids=range(18),
)
def test_bad_labels_are_refused(tmp_path, sheet, cause):
    assert cause in label_refusal(tmp_path, sheet)


def test_a_tier_or_a_word_can_be_named(tmp_path):
    raters = eaf(A=[(1, 2, "FOG")], B=marked("Blockade"))
    assert_is_the_walk(labelled(tmp_path, raters, label_tiers="B"))
    assert_is_the_walk(labelled(tmp_path, raters, freeze_words="blockade"))
    assert "no tier 'C'" in label_refusal(tmp_path, raters, label_tiers="C")
    russian = "start,end,label\n6,9.5,застыл\n14.25,17,застыл\n".encode("cp1251")
    assert_is_the_walk(labelled(tmp_path, russian, freeze_words="застыл", encoding="cp1251"))


def test_elans_own_two_files_agree(tmp_path, data):
    for name in ("test.eaf", "test.eaf.tsv"):
        recording = read(
            tmp_path, UNLABELLED, labels=data / "exports/elan" / name, label_tiers="marker"
        )
        assert recording.episodes.tolist() == [[0.83, 5.2], [6.89, 16.26], [16.523, 17.57]]
        assert "--label-tier" in refusal(tmp_path, UNLABELLED, labels=data / "exports/elan" / name)


def test_it_says_whose_rows_it_took(tmp_path):
    sheet = write(tmp_path, "file,start,end\nother.csv,3,5\n", "all.csv")
    recording = read(tmp_path, UNLABELLED, labels=sheet)
    assert "all.csv, in the rows for 'other.csv'," in recording.label_source


@pytest.mark.parametrize("name", ["fo_g", "Fo G"])
def test_a_tidied_fog_is_still_the_label(tmp_path, name):
    assert_is_the_walk(read(tmp_path, text(rows(), [*NAMES[:7], name])))
