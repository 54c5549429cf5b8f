"""Encodings, separators, packing and clutter: each form gives the clean file's samples."""

import gzip
import io
import re
import zipfile

import numpy as np
import openpyxl
import pytest

from fogsmith.recordings import archives
from fogsmith.recordings.read import read_recording
from recordings.walks import (
    NAMES,
    VALUES,
    assert_is_the_walk,
    clean_text,
    has_note,
    read,
    refusal,
    rows,
    text,
    write,
)

SIGNS = ["Zeit (s)", *(f"Accel {a} (g)" for a in "XYZ"), *(f"Gyro {a} (°/s)" for a in "XYZ"), "FoG"]
UNITS = ["s", "g", "g", "g", "deg/s", "deg/s", "deg/s", ""]
BARE = ["Time", "AccX", "AccY", "AccZ", "GyroX", "GyroY", "GyroZ", "Freeze"]


def zipped(**files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook(write_only=True)
    for name, table in sheets.items():
        sheet = book.create_sheet(name)
        for row in table:
            sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def sheet():
    return [NAMES, *([float(cell) for cell in row] for row in rows())]


def with_line(at, line):
    lines = clean_text().splitlines(keepends=True)
    return "".join([*lines[:at], line, *lines[at:]])


FORMS = {
    "plain": clean_text,
    "bom": lambda: clean_text().encode("utf-8-sig"),
    **{
        encoding: lambda encoding=encoding: text(names=SIGNS, sep="\t").encode(encoding)
        for encoding in ("utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1251", "cp850")
    },
    "shift-jis": lambda: text(names=SIGNS).encode("shift_jis"),
    "crlf": lambda: text(end="\r\n"),
    "cr": lambda: text(end="\r"),
    "cr cr lf": lambda: text(end="\r\r\n"),
    "double spaced": lambda: text(end="\n\n"),
    "no last line end": lambda: clean_text().rstrip(),
    "decimal commas": lambda: text(sep=";").replace(".", ","),
    "decimal commas and tabs": lambda: text(sep="\t").replace(".", ","),
    "quoted decimal commas": lambda: text([[f'"{c}"' for c in r] for r in rows()]).replace(
        ".", ","
    ),
    "pipes": lambda: text(sep="|"),
    "padded": lambda: text(sep=" , "),
    "aligned": lambda: text([[c.rjust(12) for c in row] for row in rows()], SIGNS, sep="   "),
    "trailing separator": lambda: text(end=",\n"),
    "trailing separator in rows only": lambda: text([[*row, ""] for row in rows()]),
    "trailing separator in header only": lambda: text(names=[*NAMES, ""]),
    "sep line": lambda: "sep=;\n" + text(sep=";"),
    "titles": lambda: "Gait lab, visit 2\nPatient,7\nRange,8,1000\n\n" + clean_text(),
    "padded titles": lambda: "Gait lab,,,,,,,\nVisit,2,,,,,,\n,,,,,,,\n" + clean_text(),
    "commented header": lambda: "# made by a logger\n# " + clean_text(),
    "unit row": lambda: text([UNITS, *rows()], BARE),
    "unit row under units": lambda: text([["s", "", "g", "g", "-", "-", "-", "-"], *rows()]),
    "group row": lambda: text(
        [["Time", *"XYZXYZ", "FoG"], UNITS, *rows()], ["", "Accelerometer", "", "", "Gyroscope"]
    ),
    "empty rows": lambda: with_line(300, "\n,,,,,,,\n   \n") + ",,,,,,,\n\n",
    "repeated header": lambda: with_line(300, ",".join(NAMES) + "\n"),
    "footer": lambda: clean_text() + "End of recording\n",
    "reversed columns": lambda: text([row[::-1] for row in rows()], NAMES[::-1]),
    "index and remarks": lambda: text(
        [
            [str(at), *row, '"left, then ""right"""' * (at % 99 == 0)]
            for at, row in enumerate(rows())
        ],
        ["", *NAMES, "remark"],
    ),
    "typographic minus": lambda: clean_text().replace("-", "\u2212"),
    "torn last line": lambda: clean_text() + "20,0.12,-0.9",
    "torn, then zero bytes": lambda: clean_text() + "20,0.12,-" + "\0" * 500,
    "gzip": lambda: gzip.compress(clean_text().encode()),
    "zip": lambda: zipped(**{"a/walk.csv": clean_text(), "README.txt": "", "__MACOSX/._w.csv": ""}),
    "xlsx": lambda: workbook(About=[["Patient", 7]], Data=[["Visit 2"], [], *sheet()]),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_reads_as_the_clean_file(tmp_path, form):
    recording = read(tmp_path, FORMS[form]())
    assert_is_the_walk(recording)
    assert len(recording.sensor("shank").channels) == 6


@pytest.mark.parametrize("form", ["crlf", "utf-16", "titles", "decimal commas", "torn last line"])
def test_blocks_may_end_anywhere(tmp_path, monkeypatch, form):
    monkeypatch.setattr(archives, "CHUNK_BYTES", 1001)
    assert_is_the_walk(read(tmp_path, FORMS[form]()))


def test_thousands_separators_are_not_decimals(tmp_path):
    body = [[f"{float(row[0]) * 1e6:,.0f}".replace(",", "."), *row[1:]] for row in rows()]
    body = [[row[0], *(cell.replace(".", ",") for cell in row[1:])] for row in body]
    assert_is_the_walk(read(tmp_path, text(body, ["time_us", *NAMES[1:]], sep=";")))


def test_a_number_torn_in_the_last_cell_is_not_taken(tmp_path):
    body = [[f"{float(cell):.4f}" for cell in row] for row in rows(freeze=None)]
    recording = read(tmp_path, text(body, NAMES[:7]) + "20.0000,0.1,-1,0.1,2,3,-1")
    assert_is_the_walk(recording, labelled=False)
    assert has_note(recording, "cut off")


def test_a_cut_gzip_gives_what_it_holds(tmp_path):
    recording = read(tmp_path, gzip.compress(clean_text().encode())[:-2000])
    values = recording.sensor("shank").values
    assert 1000 < len(values) < len(VALUES)
    np.testing.assert_array_equal(values, VALUES[: len(values)])
    assert has_note(recording, "gzip file is cut off")


def test_a_row_with_a_cell_too_few_is_not_shifted(tmp_path):
    body = rows()
    del body[500][1]
    recording = read(tmp_path, text(body))
    assert np.abs(recording.sensor("shank").values - VALUES)[:, :3].max() < 0.05
    assert has_note(recording, "line 502: it has 7 cells, not 8")


def test_members_and_sheets_are_named_like_files_in_a_folder(tmp_path):
    assert "walks.zip/a.csv" in refusal(tmp_path, zipped(**{"a.csv": "", "b.csv": ""}), "walks.zip")
    path = write(tmp_path, zipped(**{"a.csv": "", "b.csv": clean_text()}), "walks.zip")
    assert_is_the_walk(read_recording(path / "b.csv"))
    two = workbook(On=sheet()[:200], Off=sheet())
    assert "book.xlsx/On" in refusal(tmp_path, two, "book.xlsx")
    assert_is_the_walk(read_recording(tmp_path / "book.xlsx" / "Off"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (" \r\n\n", "empty"),
        (",".join(NAMES) + "\n", "no rows of numbers"),
        (text(rows()[:1]), "too short|never advances"),
        (bytes(range(256)) * 40, "not text"),
        (b"MD\xfc\x03" + bytes(range(30)) * 40, "no sound block"),
        (b"\x1f\x8b" + b"junk" * 9, "damaged"),
        (b"PK\x03\x04" + b"junk" * 9, "damaged"),
        (clean_text().replace(".", ","), "decimal commas"),
        (clean_text().replace(",-", ",minus "), r"line 2: 'minus .*' in column 'acc_y_g' is not a"),
    ],
    ids=range(10),
)
def test_what_cannot_be_read_is_refused_with_the_cause(tmp_path, content, cause):
    assert re.search(cause, refusal(tmp_path, content))
