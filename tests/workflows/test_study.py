import re
import zipfile
from urllib.parse import unquote

import pytest

import fogsmith
from fogsmith.workflows import study as workflow
from fogsmith.workflows.build import Build
from fogsmith.workflows.patients import patients_of
from plain_csv import write_walk

METHOD = "freeze-index"


@pytest.fixture
def quick(monkeypatch, stored):
    """Stands in for `build`, where only the handling of patients is tested."""

    def build(items, folder, *, patient, **options):
        if patient == "check":
            raise fogsmith.CheckError("the C differs")
        if patient == "bug":
            raise ZeroDivisionError("oops")
        folder.mkdir(parents=True)
        (folder / "report.html").write_text(patient + repr(options))
        return Build(folder, stored(METHOD), None)

    monkeypatch.setattr(workflow, "build", build)


def linked(index):
    return [index.parent / unquote(link) for link in re.findall('href="(.*?)"', index.read_text())]


def test_a_bad_file_stops_only_its_own_patient(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_walk(tmp_path / "study" / "Zoë #1" / "walk.csv", 0, 60)
    write_walk(tmp_path / "study" / "P2" / "walk.csv", 1, 60)
    (tmp_path / "study" / "P2" / "torn.csv").write_text("time_s,acc_x_g\n")
    (tmp_path / "study" / "P3").mkdir()
    (tmp_path / "out" / "P2").mkdir(parents=True)
    fogsmith.generate(fogsmith.train("study/P2/walk.csv", method=METHOD), "out/P2")

    status, out, err = cli(
        "study", "study", "-o", "out", "--method", METHOD, "--level=4", "--jobs=2"
    )
    assert status == 2
    assert "Built 1 of 3" in out
    assert "error: P2: torn.csv" in err
    index = tmp_path / "out" / "index.html"
    assert all(text in index.read_text() for text in ("torn.csv", "no recording", "earlier build"))
    (report,) = linked(index)
    model = fogsmith.load_model(report.parent)
    assert (model.patient, model.level) == ("Zoë #1", 4)
    assert model.identity in report.read_text()


def test_every_id_gets_a_folder_of_its_own_inside_the_output(quick, tmp_path):
    ids = [
        "P1",
        "p1",
        "../up",
        "a/b",
        "a_b",
        "..",
        "index.html",
        "<script>",
        "javascript:x",
        "x" * 200,
    ]
    done = fogsmith.study(dict.fromkeys(ids, "walk.csv"), tmp_path / "out", jobs=1)
    reports = linked(done.index)
    assert [report.read_text().partition("{")[0] for report in reports] == ids
    assert {report.resolve().parents[1] for report in reports} == {(tmp_path / "out").resolve()}
    assert len({str(report).casefold() for report in reports}) == len(ids)
    assert "<script>" not in done.index.read_text()


def test_a_failed_check_or_a_fault_of_ours_exits_with_1(quick, cli, tmp_path):
    for patient in ("bug", "check", "fine"):
        (tmp_path / "study" / patient).mkdir(parents=True)
        (tmp_path / "study" / patient / "walk.csv").write_text("1")
    (tmp_path / "study" / "loose.csv").write_text("1")
    board = fogsmith.boards()[0].name
    words = ["--jobs=1", "--board", board, "--cc", "gcc"]
    status, _, err = cli("study", tmp_path / "study", "-o", tmp_path / "out", *words)
    assert status == 1
    assert all(
        text in err for text in ("the C differs", "ZeroDivisionError", "loose.csv: not used")
    )
    (report,) = linked(tmp_path / "out" / "index.html")
    assert f"'board': '{board}'" in report.read_text()
    assert "'compilers': ['gcc']" in report.read_text()


def test_the_output_never_harms_the_user_s_files(quick, tmp_path):
    write_walk(tmp_path / "study" / "P1" / "walk.csv", 0, 20)
    (tmp_path / "index.html").write_text("mine")
    for output, message in (("study/out", "inside"), (".", "in the way"), ("index.html", "a file")):
        with pytest.raises(fogsmith.InputError, match=message):
            fogsmith.study(tmp_path / "study", tmp_path / output, jobs=1)
    assert (tmp_path / "index.html").read_text() == "mine"
    for patient in ("first", "second"):
        done = fogsmith.study({patient: "walk.csv"}, tmp_path / "out", jobs=1)
        assert patient in done.index.read_text()


def test_the_output_may_lie_in_a_study_whose_patients_are_not_folders(quick, tmp_path):
    for name in ("S01R01.csv", "S02R01.csv"):
        write_walk(tmp_path / name, 0, 20)
    assert list(fogsmith.study(tmp_path, tmp_path / "out", jobs=1).builds) == ["S01", "S02"]
    with pytest.raises(fogsmith.InputError, match="inside"):
        fogsmith.study(tmp_path, tmp_path, jobs=1)


def test_every_member_of_a_zip_is_built_or_named(quick, cli, tmp_path):
    walk = write_walk(tmp_path / "walk.csv", 0, 20).read_bytes()
    left_out = ["loose.csv", "P1/scan.mat", "P1/notes.txt", "P3/deep/video.mp4"]
    with zipfile.ZipFile(tmp_path / "study.zip", "w") as archive:
        for name in ("P1/walk.csv", "P2/walk.csv", *left_out):
            archive.writestr(name, walk if name.endswith(".csv") else b"words")
    errors = cli("study", tmp_path / "study.zip", "-o", tmp_path / "out", "--jobs", 1)[2]
    assert sorted(re.findall(r"(\S+): not used", errors)) == sorted(left_out)


def test_numbers_in_names_are_in_order(tmp_path):
    for name in ("P10/walk.csv", "P2/walk10.csv", "P2/walk2.csv"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("1")
    found = patients_of(tmp_path, None, print)
    assert [path.name for path in found["P2"]] == ["walk2.csv", "walk10.csv"]
    assert list(found) == ["P2", "P10"]
