"""Who is who in a study: patients are never pooled, and no file is passed over in silence."""

import shlex

import numpy as np
import pytest

from fogsmith.errors import InputError
from fogsmith.progress import silent
from fogsmith.recordings.read import read_recording
from fogsmith.workflows.patients import patients_of, read_labelled
from recordings.test_text_forms import zipped
from recordings.walks import (
    ACC,
    FROZEN,
    NAMES,
    TIME,
    assert_is_the_walk,
    clean_text,
    read,
    refusal,
    rows,
    text,
    write,
)


def of(*cells, zero_s=0, acc=ACC):
    return [[*row, *cells] for row in rows(TIME + zero_s, acc)]


def study(folder, files, inside=""):
    for name, content in files.items():
        write(folder / "study", content, name)
    said = []
    found = patients_of(folder / "study" / inside, None, said.append)
    return {patient: [path.name for path in paths] for patient, paths in found.items()}, said


@pytest.mark.parametrize("column", ["subjectID", "Patient", "participant_id", "Subject No"])
@pytest.mark.parametrize("zero_s", [0, 20])
def test_a_column_may_name_the_patients(tmp_path, column, zero_s):
    content = text(of("A/1") + of("B", zero_s=zero_s, acc=ACC[::-1]), [*NAMES, column])
    message = refusal(tmp_path, content, "study/all.csv")
    assert "holds 2 patients ('A/1', 'B')" in message
    assert_is_the_walk(
        read_recording(*shlex.split(message.partition("as in ")[2].partition(", or")[0]))
    )
    for given in (tmp_path / "study", tmp_path / "study/all.csv"):
        found, left_out = read_labelled(patients_of(given, None, silent), None, silent)
        assert (list(found), left_out) == (["A/1", "B"], [])
        np.testing.assert_array_equal(found["B"][0].sensor("shank").values[:, :3], ACC[::-1])


def test_a_patients_walks_are_apart_where_their_clock_restarts(tmp_path):
    body = of("1", "1", "a") + of("1", "1", "b", zero_s=20) + of("1", "2", "b") + of("2", "1", "a")
    found, _ = study(tmp_path, {"all.csv": text(body, [*NAMES, "subject", "session", "task"])})
    assert found == {"1": ["session=1", "session=2"], "2": ["session=1"]}
    assert read_recording(tmp_path / "study/all.csv/subject=1/session=1").duration_s == 40
    with pytest.raises(InputError, match=r"2 walks.*all.csv/subject=1/session=1"):
        read_recording(tmp_path / "study/all.csv/subject=1")


def test_one_sheet_serves_each_patient_of_a_table(tmp_path):
    body = [[*row, who] for who in "AB" for row in rows(freeze=None)]
    path = write(tmp_path, text(body, [*NAMES[:7], "subject"]))
    write(tmp_path, "subject,start,end\nA,1,2\nB,6,9.5\nB,14.25,17\n", "rated.csv")
    write(tmp_path, 'labels = "rated.csv"', "walk.fogsmith.toml")
    assert_is_the_walk(read_recording(path / "subject=B"))
    write(tmp_path, "subject,start,end\nA,1,2\n", "rated.csv")
    with pytest.raises(InputError, match="no row for patient 'B'"):
        read_recording(path / "subject=B")
    write(tmp_path, "subject,start,end,label\nA,1,2,FOG\nB,0,1,no FOG\n", "rated.csv")
    assert len(read_recording(path / "subject=B").episodes) == 0


def test_a_patient_column_can_be_named_or_set_aside(tmp_path):
    body = of("A") + of("B", zero_s=20)
    assert "2 patients" in refusal(tmp_path, text(body, [*NAMES, "who"]), columns=["patient=who"])
    assert read(tmp_path, text(body, [*NAMES, "user"]), columns=["ignore=user"]).duration_s == 40


@pytest.mark.parametrize("column", ["ID", "study_id", "Name"])
def test_a_column_that_could_name_patients_is_a_question(tmp_path, column):
    content = text(of("PD01") + of("PD02", zero_s=20), [*NAMES, column])
    assert "--columns patient=9, or --columns ignore=9" in refusal(tmp_path, content)
    assert "2 patients" in refusal(tmp_path, content, columns=["patient=9"])
    assert read(tmp_path, content, columns=["ignore=9"]).duration_s == 40


@pytest.mark.parametrize(
    ("column", "cells"),
    [
        ("ID", ["7"] * len(TIME)),
        ("ID", range(len(TIME))),
        ("name", np.where(TIME < 9, "standing", "walking")),
        ("Sub Frame", [0, 1] * (len(TIME) // 2)),
    ],
    ids=range(4),
)
def test_a_column_that_names_no_patients_is_no_question(tmp_path, column, cells):
    body = [[*row, str(cell)] for row, cell in zip(rows(), cells, strict=True)]
    assert_is_the_walk(read(tmp_path, text(body, [*NAMES, column])))


def test_patients_named_on_their_first_row_alone_are_refused(tmp_path):
    body = of("") + of("", zero_s=20)
    body[0][-1], body[len(TIME)][-1] = "A", "B"
    assert "Fill it in on every row" in refusal(tmp_path, text(body, [*NAMES, "subject"]))


WALKS = {f"train/tdcsfog/{name}.csv": clean_text() for name in ("a0", "a1", "a2")}
ONE_EACH = [text(of(who), [*NAMES, "subject"]) for who in "AB"]
LAYOUTS = {
    "kaggle": {**WALKS, "tdcsfog_metadata.csv": "Id,Subject,Visit\na0,A,1\na1,B,1\na2,A,2\n"},
    "paths": {**WALKS, "list.tsv": "patient\tfile\nA\ttrain/tdcsfog/a0.csv\nB\ta1.csv\nA\ta2\n"},
    "flat": {
        "a0.csv": "1",
        "a1.csv": "1",
        "a2.csv": "1",
        "who.csv": "recording;participant\na0;A\na1;B\na2;A",
    },
    "columns in one folder": {f"data/a{n}.csv": ONE_EACH[n % 2] for n in range(3)},
    "columns, flat": {f"a{n}.csv": ONE_EACH[n % 2] for n in range(3)},
    "columns in splits": {
        "test/a0.csv": ONE_EACH[0],
        "val/a1.csv": ONE_EACH[1],
        "train/a2.csv": ONE_EACH[0],
    },
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_what_names_the_patients_wins_over_folders(tmp_path, layout):
    assert study(tmp_path, LAYOUTS[layout]) == ({"A": ["a0.csv", "a2.csv"], "B": ["a1.csv"]}, [])


def test_metadata_is_found_above_the_study(tmp_path):
    assert list(study(tmp_path, LAYOUTS["kaggle"], "train")[0]) == ["A", "B"]


def test_a_recording_that_the_metadata_omits_is_nobodys(tmp_path):
    found, said = study(tmp_path, {**LAYOUTS["kaggle"], "train/tdcsfog/b.csv": "1"})
    assert (list(found), said) == (
        ["A", "B"],
        ["train/tdcsfog/b.csv: not used, since nothing says whose it is"],
    )


def test_a_table_of_the_patients_ages_is_no_recording(tmp_path):
    files = {"P1/a.csv": ONE_EACH[0], "P2/a.csv": ONE_EACH[1]}
    found, said = study(
        tmp_path, {**files, "clinical.csv": "patient,age,UPDRS\nP1,70,3\nP2,64,2\n"}
    )
    assert (found, len(said)) == ({"P1": ["a.csv"], "P2": ["a.csv"]}, 1)


def test_a_split_is_no_patient(tmp_path):
    with pytest.raises(InputError, match="columns file and patient"):
        study(tmp_path, WALKS)
    listing = "file,patient\na0.csv,A\na1.csv,B\na2.csv,B\n"
    assert list(study(tmp_path, {"metadata.csv": listing})[0]) == ["A", "B"]


def test_folders_hold_where_nothing_contradicts_them(tmp_path):
    same = {"all/P1/a.csv": ONE_EACH[0], "all/P2/a.csv": ONE_EACH[0]}
    assert list(study(tmp_path / "a", same)[0]) == ["P1", "P2"]
    rated = {f"{who}/{who}.csv": "1" for who in "AB"}
    rated |= {f"{who}/{who}_labels.csv": f"subject,file,start,end\nx,{who}.csv,1,2" for who in "AB"}
    assert list(study(tmp_path / "c", rated)[0]) == ["A", "B"]
    assert list(study(tmp_path / "b", {"Ann/on/a.csv": "1", "Ann/off/a.csv": "1"})[0]) == ["Ann"]


def test_every_member_of_a_zip_that_is_left_out_is_named(tmp_path):
    used = {"P1/a.csv": "1", "P1/a.eaf": "1", "P2/b_acc.csv": "1", "P2/b_gyro.csv": "1"}
    used |= {"P2/fogsmith.toml": 'site = "foot"', "__MACOSX/P1/._a.csv": "1"}
    unused = {"loose.csv": "1", "P1/.old.csv": "1", "P1/c_labels.csv": "1", "P3/walk.mat": "1"}
    unused |= {"P1/a_signal.txt": "# fogsmith signal for ELAN\n", "P1/setup.json": "{}"}
    said = []
    found = patients_of(write(tmp_path, zipped(**used, **unused), "study.zip"), None, said.append)
    assert {patient: len(paths) for patient, paths in found.items()} == {"P1": 1, "P2": 1, "P3": 0}
    assert sorted(line.partition(": not used, since ")[0] for line in said) == sorted(unused)
    assert any("MATLAB" in line for line in said)


def test_a_recording_knows_every_file_that_was_read(tmp_path):
    write(tmp_path, text(rows(acc=None, freeze=None), ["time_s", *NAMES[4:7]]), "a_gyro.csv")
    write(
        tmp_path,
        text(rows(acc=None, gyro=None, freeze=FROZEN), ["time_s", "fog"]),
        "a_acc_labels.csv",
    )
    write(tmp_path, 'side = "left"', "fogsmith.toml")
    recording = read(tmp_path, text(rows(gyro=None, freeze=None), NAMES[:4]), "a_acc.csv")
    assert_is_the_walk(recording)
    assert set(recording.paths) == set(tmp_path.iterdir())


@pytest.mark.parametrize("column", ["pat_id", "USUBJID", "participant_label", "paciente"])
def test_the_column_that_differs_names_the_patients(tmp_path, column):
    content = text(of("nurse", "A") + of("nurse", "B", zero_s=20), [*NAMES, "user", column])
    assert "holds 2 patients ('A', 'B')" in refusal(tmp_path, content)


@pytest.mark.parametrize(
    "roster",
    [
        "uuid,subject,age\na,1,60\nb,2,70\n",
        "file,subject\n./all/a.csv,1\nC:\\old\\b.csv,2\n",
        "file,subject\nA.CSV,1\nB.CSV,2\n",
        "file,Study ID\na.csv,1\nb.csv,2\nc.csv,2\n",
    ],
)
def test_metadata_may_name_a_file_in_many_ways(tmp_path, roster):
    files = {"subjects.csv": roster, "all/a.csv": clean_text(), "all/b.csv": clean_text()}
    assert study(tmp_path, files)[0] == {"1": ["a.csv"], "2": ["b.csv"]}
    with pytest.raises(InputError, match="is listed for '1', '3'"):
        study(tmp_path, {"metadata.csv": "file,patient\na.csv,1\na.csv,3\n"})


@pytest.mark.parametrize(
    ("paths", "patients"),
    [
        ("raw/sub-01_walk.csv raw/sub-02_walk.csv", ["sub-01", "sub-02"]),
        ("ON/P1.csv ON/P2.csv OFF/P1.csv OFF/P2.csv", ["P1", "P2"]),
        ("visit1/P1_a.csv visit1/P2_a.csv visit2/P1_a.csv", ["P1", "P2"]),
        ("2024-03-01/ID1.csv 2024-03-08/ID1.csv 2024-03-08/ID2.csv", ["ID1", "ID2"]),
        ("Leuven/PD1_on.csv Leuven/PD1_off.csv Leuven/PD2_on.csv", ["PD1", "PD2"]),
        ("FOG01/a.csv Turner/a.csv HC01/a.csv", ["FOG01", "HC01", "Turner"]),
        ("Day/a.csv ON/a.csv Walker/a.csv", ["Day", "ON", "Walker"]),
        ("P01_ON/a.csv P01_OFF/a.csv P02_OFF/a.csv", ["P01", "P02_OFF"]),
        ("PD/P1/a.csv PD/P2/a.csv HC/P1/a.csv", ["HC_P1", "PD_P1", "PD_P2"]),
    ],
)
def test_a_folder_of_several_patients_is_no_patient(tmp_path, paths, patients):
    assert list(study(tmp_path, dict.fromkeys(paths.split(), clean_text()))[0]) == patients


@pytest.mark.parametrize(
    "paths",
    [
        "data/a.csv data/b.csv",
        "baseline/A01.csv baseline/A02.csv follow-up/A01.csv",
        "clinic/jones/a.csv clinic/smith/a.csv",
        "Leuven/P1.csv Leuven/P2.csv Sydney/P1.csv Sydney/P2.csv",
        "T0/P1.csv T0/P2.csv T1/P1.csv",
        "spring/a.csv spring/b.csv metadata.json",
    ],
)
def test_folders_that_may_pool_patients_need_them_named(tmp_path, paths):
    files = dict.fromkeys(paths.split(), clean_text())
    with pytest.raises(InputError, match=r"metadata\.csv with the columns file and patient"):
        study(tmp_path, files)
    listed = {path: f"N{at}" for at, path in enumerate(files) if path.endswith(".csv")}
    listing = text([*map(list, listed.items())], ["file", "patient"])
    assert list(study(tmp_path, {"metadata.csv": listing})[0]) == list(listed.values())
