"""No command's output replaces a file that the command has read."""

import shutil
import zipfile
from pathlib import Path

import pytest

from fogsmith.cli.main import COMMANDS
from plain_csv import write_walk
from tamper import contents

STORED = Path(__file__).parents[1] / "stored/v1"
FOUND = ("walk.csv", "walk_labels.csv", "walk.fogsmith.toml", "link.csv")
BUILT = ("build/model.json", "build/manifest.json", "build/board/board.toml")
# The words before the output's name, and the files that they make the command read.
CASES = [
    ("detect walk.csv --model build -o", (*FOUND, "build/model.json")),
    ("detect walks.zip/walk.csv -o", ("walks.zip",)),
    ("summary walk.csv --model build/model.json -o", (*FOUND, "build/model.json")),
    ("strides walk.csv -o", FOUND),
    ("inspect walk.csv --plot", FOUND),
    ("train walk.csv --method freeze-index -o", FOUND),
    ("simulate build walk.csv -o", (*FOUND, *BUILT, "build/firmware.uf2")),
    ("simulate build walk.csv --dump", (*FOUND, "build/firmware.uf2")),
    ("verify build walk.csv --junit", (*FOUND, *BUILT, "build/report.html")),
    ("diary diary.bin -o", ("diary.bin",)),
    ("boards build/board --blank-diary", ("build/board/board.toml",)),
    ("boards build/board --blank-clips", ("build/board/board.toml",)),
    ("build walk.csv --patient p -o", ("walk.csv",)),
    ("generate build/model.json -o", ("build/model.json",)),
    ("recorder --board build/board -o", ("build/board/board.toml",)),
    ("study walks.zip -o", ("walks.zip",)),
    ("evaluate walks.zip -o", ("walks.zip",)),
]


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("home")
    write_walk(folder / "walk.csv", duration_s=20, labels=False)
    (folder / "walk_labels.csv").write_text("start_s,end_s\n5,9\n")
    (folder / "walk.fogsmith.toml").write_text('site = "shank"\n')
    (folder / "link.csv").symlink_to("walk_labels.csv")
    shutil.copytree(STORED / "build", folder / "build")
    shutil.copy(STORED / "diary.bin", folder)
    with zipfile.ZipFile(folder / "walks.zip", "w") as archive:
        for name in ("walk.csv", "P1/walk.csv"):
            archive.write(folder / "walk.csv", name)
    return folder


def test_every_command_that_reads_a_file_is_tried():
    """`tune` has no output but its own folder, and `demo` reads nothing."""
    assert {words.split()[0] for words, _ in CASES} == COMMANDS.keys() - {"tune", "demo"}


@pytest.mark.parametrize("words, read", CASES, ids=[words for words, _ in CASES])
def test_an_output_named_like_an_input_is_refused(words, read, home, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(home, tmp_path / "home", symlinks=True))
    for name in read:
        status, _, errors = cli(*words.split(), name)
        assert (name, status) == (name, 2)
        assert f"error: {name}: " in errors
        assert contents(Path()) == contents(home)
