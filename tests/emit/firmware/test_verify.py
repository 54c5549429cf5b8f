"""`build` and `verify` on a folder with an image."""

import pytest
from msgspec.structs import replace

import fogsmith
from board_rig import OWN_NRF, XIAO, rig, spoil_scores_from_frame_9
from fogsmith.emit.firmware.image import BOARD_FILE
from fogsmith.verification.image import IMAGE_FILES, check_image
from fogsmith.verification.result import ReferenceResult, Verification
from fogsmith.workflows.folder import write_build

NAME = "own-nrf"


@pytest.fixture
def folder(tmp_path):
    write_build(tmp_path, rig(NAME).model, "c", rig(NAME).files)
    return tmp_path


@pytest.fixture
def image_only(monkeypatch):
    """The checks of the C take seconds, and have tests of their own."""
    passed = Verification(True, "", ReferenceResult(), (), ())
    for workflow in ("build", "verify"):
        monkeypatch.setattr(f"fogsmith.workflows.{workflow}.run_checks", lambda *_, **__: passed)


def failed(folder):
    result = fogsmith.verify(folder)
    assert result.ok == (not result.failures)
    return [(failure.target, failure.stage) for failure in result.failures]


def test_verify_boots_the_image(folder, cli):
    status, out, _ = cli("verify", folder)
    assert status == 0 and f"firmware.uf2 booted on an emulated {NAME}" in out


@pytest.mark.parametrize("name", [*IMAGE_FILES, BOARD_FILE])
def test_a_changed_or_missing_file_fails(name, folder, image_only):
    content = bytearray(rig(NAME).files[name])
    content[len(content) // 2] ^= 1
    (folder / name).write_bytes(content)
    assert failed(folder) == [(name, "hash")]
    (folder / name).unlink()
    assert failed(folder) == [(name, "hash")]


def test_an_image_that_the_manifest_does_not_list_fails(folder, image_only):
    fogsmith.generate(rig(NAME).model, folder := folder / "plain")
    assert failed(folder) == []
    (folder / "firmware.uf2").write_bytes(rig(NAME).files["firmware.uf2"])
    assert failed(folder) == [("firmware.uf2", "origin")]


def test_an_earlier_models_image_fails_even_with_its_hashes(folder, image_only):
    it = rig(NAME)
    fogsmith.generate(tuned := replace(it.model, cadence_hz=1.25), folder)
    write_build(folder, tuned, "c", it.files | {"model.json": (folder / "model.json").read_bytes()})
    (failure,) = fogsmith.verify(folder).failures
    assert "the image is not of model" in failure.detail


@pytest.mark.parametrize(
    ("name", "change", "complaint"),
    [
        ("firmware.hex", lambda _: rig(XIAO).files["firmware.hex"], "hex stage contents"),
        ("firmware.elf", lambda _: rig(XIAO).files["firmware.elf"], "elf stage contents"),
        ("firmware.elf", lambda content: content[:70], "elf stage contents"),
        ("firmware.uf2", lambda content: content[:-512], "UF2 blocks"),
        (BOARD_FILE, lambda _: OWN_NRF.replace("P1.15", "P1.14").encode(), "pin 47 was driven"),
        (BOARD_FILE, lambda _: b"[", "board.toml: "),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_do_not_belong_together_fail(name, change, complaint):
    it, notes = rig(NAME), []
    (failure,) = check_image(it.model, it.files | {name: change(it.files[name])}, notes)
    assert complaint in str(failure) and not notes


def test_an_image_that_decides_otherwise_is_never_written(folder, image_only, monkeypatch):
    spoil_scores_from_frame_9(monkeypatch)
    with pytest.raises(fogsmith.CheckError, match=r"uf2 at frame 9 .* stage score"):
        fogsmith.tune(folder, rig(NAME).model.level)
    assert not (folder / "report.html").exists()
