"""Damaged files give a sound recording or a one-line refusal, and nothing else.

FOGSMITH_FUZZ_ROUNDS makes a longer run.
"""

import gzip
import os
import random
import re

import numpy as np
import pytest

from fogsmith.errors import InputError
from fogsmith.recordings.counts import to_counts
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.read import read_recording
from fogsmith.workflows.inspect import inspect
from recordings import test_formats, test_label_sources, test_labels, test_no_row_lost, test_time
from recordings.test_text_forms import BARE, UNITS, sheet, workbook, zipped
from recordings.walks import ACC, FROZEN, GYRO, INPUTS, NAMES, G, rows, text, write

ROUNDS = int(os.environ.get("FOGSMITH_FUZZ_ROUNDS", "40"))
NASTY = (
    *('"', ",", ";", "\t", "\n", "\r", "\0", " ", "", "-", ".", ":", "#", "=", "[", "<", "²", "٣"),
    *("nan", "1e308", "-1e19", "1e-320", "0", "9" * 400, "99:99", "0000-00-00 1:00", "\ufeff"),
    *("time", "acc_x", "freeze", "start", "state", "date"),
)


def head(content, lines=60):
    return "".join(content.splitlines(keepends=True)[:lines])


SHORT = text(rows()[350:410])
DATED = rows(test_time.written("%d.%m.%Y %H:%M:%S,%f"))[610:670]
COUNTED = np.c_[test_formats.INDEX, test_formats.INDEX * 15_625]
WHOSE = [[*row, "7", "1"] for row in rows()]
EVENTS = [[str(t), kind, *map(str, values)] for t, kind, values in test_no_row_lost.events()]
SEEDS = {
    "plain": ("walk.csv", SHORT),
    "tiny": ("walk.csv", head(SHORT, 5)),
    "european": ("walk.csv", "Visit;2\n" + text([UNITS, *DATED], BARE, ";")),
    "jittered": ("walk.csv", head(text(rows(test_time.jitter(0.6))))),
    "packets": ("walk.csv", head(text(rows(test_time.UNEVEN["packets of 8"])))),
    "bursts": ("walk.csv", head(text(rows(test_no_row_lost.BURSTS["bluetooth"])))),
    "one patient": ("walk.csv", head(text(WHOSE, [*NAMES, "subject", "task"]))),
    "events": ("walk.csv", head(text(EVENTS, ["time", "sensor", *"xyz"]), 90)),
    "daphnet": ("walk.csv", head(test_formats.daphnet(FROZEN + 1))),
    "kaggle": (
        "walk.csv",
        head(text(rows(test_formats.INDEX, ACC, None, test_formats.KINDS), test_formats.KAGGLE)),
    ),
    "xsens": ("walk.csv", head(text(rows(COUNTED, ACC * G, GYRO, None), test_formats.XSENS))),
    "utf-16": ("walk.csv", SHORT.encode("utf-16")),
    "gzip": ("walk.csv", gzip.compress(SHORT.encode(), mtime=0)),
    "zip": ("walk.csv", zipped(**{"a.csv": SHORT})),
    "xlsx": ("walk.csv", workbook(Data=sheet()[:30])),
    "companion": ("gyro.csv", text(rows(acc=None, freeze=None)[340:420], ["t", *NAMES[4:7]])),
    "sidecar": ("walk.fogsmith.toml", 'site = "foot"\ncolumns = ["acc_x=2", "acc_y=3", "acc_z=4"]\n'
                'acc_unit = "1/g"\nfile_rate = 64\nencoding = "cp1250"\nwith = ["gyro.csv"]\n'),
    **{
        form: ("video.txt", test_labels.SHEETS[form])
        for form in ("eaf by word", "subtitle times", "elan export", "titled", "numbered")
    },
    **{
        form: ("video.txt", test_label_sources.FREEZES[form])
        for form in ("columns for tiers", "boris, old events", "milliseconds by tier",
                     "merged cells", "two clocks", "trials named for their files")
    },
    "label rows": ("video.txt", head(test_labels.SHEETS["a label for each sample"], 20)),
}  # fmt: skip


def damaged(content, rng):
    if isinstance(content, bytes):
        data = bytearray(content)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(data))
            data[at : at + rng.choice([1, 1, 1, 0, 9])] = rng.randbytes(1)
        return bytes(data[: rng.choice([None, None, rng.randrange(len(data))])])
    for _ in range(rng.randint(1, 4)):
        pieces = re.split(rng.choice([r"(\n)", r"([,;\t \n])", r"(\W)"]), content)
        at, other = (int(len(pieces) * rng.random() ** 3) for _ in range(2))
        match rng.randrange(6):
            case 0:
                del pieces[at : at + rng.choice([1, 2, 40, 10_000])]
            case 1:
                pieces[at:at] = pieces[other : other + rng.choice([1, 2, 40])]
            case 2:
                word = rng.choice(NASTY)
                pieces = [word if piece == pieces[at] else piece for piece in pieces]
            case 3:
                step = rng.choice([8, 14, 16, 22])
                pieces[at::step] = [rng.choice(NASTY)] * len(pieces[at::step])
            case _:
                pieces[at] = rng.choice(NASTY)
        content = "".join(pieces)
    return content


def assert_is_sound(recording):
    for sensor in recording.sensors.values():
        assert np.isfinite(sensor.values).all()
        assert np.diff(sensor.time_s).min() * sensor.rate_hz > 0.4
    for stretches in (recording.spans, recording.episodes):
        assert stretches is None or (np.diff(stretches.ravel()) > 0).all()
    inspect(recording)
    to_counts(recording, INPUTS)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", SEEDS)
def test_damage_gives_a_result_or_a_refusal(tmp_path, seed):
    name, content = SEEDS[seed]
    walk = (
        test_labels.UNLABELLED
        if name == "video.txt"
        else text(rows(gyro=None)[350:410], NAMES[:4] + NAMES[7:])
    )
    write(tmp_path, walk)
    write(tmp_path, SEEDS["companion"][1], "gyro.csv")
    option = {"video.txt": "labels", "gyro.csv": "companions"}.get(name)
    options = ReadOptions(**({option: tmp_path / name} if option else {}))
    write(tmp_path, content, name)
    assert read_recording(tmp_path / "walk.csv", options).sensors
    for round_ in range(ROUNDS):
        write(tmp_path, damaged(content, random.Random(f"{seed} {round_}")), name)
        try:
            assert_is_sound(read_recording(tmp_path / "walk.csv", options))
        except InputError as error:
            assert len(str(error)) < 1000, round_
