"""Writing a build folder loses nothing of the user's."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Event

import pytest
from msgspec.structs import replace

import fogsmith
from fogsmith.turns import in_turn
from fogsmith.verification.result import ReferenceResult, Verification
from fogsmith.workflows import audit
from fogsmith.workflows.folder import read_build
from tamper import contents, edit

RELEASED = Path(__file__).parents[1] / "stored/v1/build"
SENSOR = "examples/Cue/sensor.h"


@pytest.fixture(autouse=True)
def unchecked(monkeypatch):
    """The checks take seconds, and have tests of their own."""
    passed = Verification(True, "", ReferenceResult(), (), ())
    monkeypatch.setattr("fogsmith.workflows.build.run_checks", lambda *_, **__: passed)
    monkeypatch.setattr("fogsmith.workflows.build.check_image", lambda *_: [])
    monkeypatch.setattr("fogsmith.detection.battery.estimate_battery", lambda *_: None)


@pytest.fixture
def model(stored):
    return replace(stored("freeze-index"), patient="p")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def append(path, text):
    path.write_text(path.read_text() + text)
    return path.read_bytes()


def test_verifys_advice_mends_a_released_folder_and_keeps_its_board_and_report(out, cli):
    before = contents(shutil.copytree(RELEASED, out))
    (out / "firmware.hex").unlink()
    assert cli("generate", out / "model.json", "-o", out)[::2] == (0, "")
    after, build = contents(out), read_build(out)
    assert after.keys() >= before.keys()
    assert all(after[name] == before[name] for name in ("report.html", "model.json"))
    assert not (build.changed or audit.report_failures(build) or audit.code_failures(build))
    assert [path.name for path in out.parent.iterdir()] == ["out"]


def test_figures_that_a_new_cue_logic_voids_are_copied_aside(model, out):
    fogsmith.generate(model, out)
    assert fogsmith.tune(out, cue_hold_s=3).model.assessment is None
    assert fogsmith.load_model(out / "model.json.edited") == model


@pytest.mark.parametrize("target", ["arduino", "micropython"])
def test_generate_keeps_the_target_and_renews_a_report_that_no_longer_holds(model, out, target):
    fogsmith.generate(model, out, target=target)
    fogsmith.tune(out, 4)
    fogsmith.generate(model, out)
    build = read_build(out)
    assert build.manifest.target == target
    assert model.identity.encode() in build.files["report.html"]


def test_a_lost_board_is_found_again_and_one_that_no_longer_fits_is_set_aside(model, out):
    fogsmith.generate(model, out, board="nano-rp2040-connect")
    before, said = contents(out), []
    (out / "board/board.toml").unlink()
    fogsmith.generate(out, out)
    assert contents(out) == before
    fogsmith.generate(out, out, rate_hz=100, progress=said.append)
    assert contents(out.with_name("out.p")) == before
    assert (out / "model.json.edited").read_bytes() == before["model.json"]
    assert not (out / "firmware.uf2").exists()
    assert "cannot keep the folder's board" in "".join(said)


@pytest.mark.parametrize(
    "target, name",
    [
        ("micropython", "main.py"),
        ("micropython", "lsm6.py"),
        ("arduino", SENSOR),
        ("arduino", "examples/Cue/Cue.ino"),
    ],
)
def test_the_users_files_stay_once_edited(model, out, target, name):
    fogsmith.generate(model, out, target=target)
    mine = append(out / name, "\n\n")
    assert fogsmith.tune(out, 4).warnings == (f"kept your {name}",)
    fogsmith.generate(out, out)
    fogsmith.generate(out, out, check=True)
    assert (out / name).read_bytes() == mine
    assert not [*out.rglob("*.edited"), *out.rglob("*.new")]


def test_a_kept_file_that_the_model_has_outgrown_is_pointed_out(model, out):
    fogsmith.generate(model, out, target="arduino")
    edit(out, SENSOR, "0x6A; ", "0x6B; ")
    said = []
    fogsmith.generate(model, out, acc_g_per_count=0.488e-3, progress=said.append)
    assert "0x6B; " in (out / SENSOR).read_text()
    assert "ACC_SETTING is 0x3C, and must be 0x34" in said[-1]
    with pytest.raises(fogsmith.CheckError, match=r"sensor\.h does not fit"):
        fogsmith.generate(out, out, check=True)
    shutil.copy(out / f"{SENSOR}.new", out / SENSOR)
    assert fogsmith.tune(out, 3).warnings == ()
    assert not (out / f"{SENSOR}.new").exists()


def test_a_users_program_outlives_its_target(model, out):
    fogsmith.generate(model, out, target="micropython")
    mine = append(out / "main.py", "# ours\n")
    for target in ("c", "micropython"):
        fogsmith.generate(model, out, target=target)
        assert (out / "main.py").read_bytes() == mine and (out / "lsm6.py").exists()


def test_any_other_edit_is_copied_aside_and_no_copy_is_replaced(model, out, cli):
    fogsmith.generate(model, out)
    first = append(out / "src/fog_p.c", "/* one */")
    status, _, errors = cli("tune", out, "--level", 4)
    assert status == 0 and "warning: src/fog_p.c had been edited" in errors
    second, project = append(out / "src/fog_p.c", "/* two */"), append(out / "CMakeLists.txt", "#")
    fogsmith.generate(out, out, target="arduino")
    assert {name: text for name, text in contents(out).items() if ".edited" in name} == {
        "src/fog_p.c.edited": first,
        "src/fog_p.c.edited-2": second,
        "CMakeLists.txt.edited": project,
    }


def test_another_patients_build_is_moved_aside_whole(model, out):
    fogsmith.generate(model, out, target="micropython")
    append(out / "main.py", "# ours\n")
    before, said = contents(out), []
    (out / "walk.csv").write_text("ours")
    for patient in ("P", "p", "P"):
        fogsmith.generate(replace(model, patient=patient), out, progress=said.append)
    assert contents(out.with_name("out.p")) == before
    assert len(list(out.parent.iterdir())) == 4
    assert (out / "walk.csv").exists() and not (out / "main.py").exists()
    assert said[0].startswith("warning: ") and said[0].endswith("out.p")


def test_a_build_that_cannot_be_written_moves_nothing(model, out):
    fogsmith.generate(model, out)
    (out / "src/fog_q.c").write_text("ours")
    before = contents(out.parent)
    with pytest.raises(fogsmith.InputError, match="in the way"):
        fogsmith.generate(replace(model, patient="q"), out)
    assert contents(out.parent) == before


@pytest.mark.parametrize("exists", [False, True])
def test_a_second_command_waits_for_its_turn(model, out, exists, monkeypatch):
    monkeypatch.setattr("fogsmith.turns._QUIET_TRIES", 1)
    if exists:
        fogsmith.generate(replace(model, level=1), out)
    before, waiting = contents(out.parent), Event()
    with ThreadPoolExecutor(1) as pool, in_turn(out):
        second = pool.submit(fogsmith.generate, model, out, progress=lambda _: waiting.set())
        assert waiting.wait(30) and contents(out.parent) == before
    second.result()
    assert fogsmith.load_model(out) == model


def test_two_changes_at_once_both_count(model, out):
    fogsmith.generate(model, out)
    with ThreadPoolExecutor(2) as pool:
        list(
            pool.map(lambda change: fogsmith.tune(out, **change), [{"level": 5}, {"cadence_hz": 1}])
        )
    tuned = fogsmith.load_model(out)
    assert (tuned.level, tuned.cadence_hz, read_build(out).changed) == (5, 1, [])
