"""`verify` fails when it should, and says where."""

import json
import re
import shutil
import subprocess

import pytest
from msgspec.structs import replace

import fogsmith
from fogsmith.model.trees import Split, Trees


@pytest.fixture(scope="module")
def pristine(stored, tmp_path_factory):
    """The freeze index's features under two trees, one of which no signal can take."""
    model = stored("freeze-index")
    trees = Trees(7, (Split(0, 111, -1001, Split(1, -9000, -1002, 1003)), Split(1, 32000, 0, 1004)))
    detector = replace(model.detector, classifier=trees, smoothing=8)
    folder = tmp_path_factory.mktemp("pristine")
    fogsmith.generate(replace(model, patient="p", detector=detector, thresholds=(5,) * 5), folder)
    return folder


@pytest.fixture
def folder(pristine, tmp_path):
    return shutil.copytree(pristine, tmp_path / "build")


def edit(path, pattern, replacement):
    text, count = re.subn(pattern, replacement, path.read_text(), count=1)
    assert count == 1
    path.write_text(text)


def plus_one(match):
    return f"{match[1]}{int(match[2]) + 1}"


@pytest.mark.parametrize(
    "pattern, stage",
    [
        (r"(SPLIT_G_Q15 )(\d+)", "feature "),
        (r"(_THRESHOLD )(5)", "freeze"),
        (r"(<= )(111)", "score"),
        (r"(<= )(32000)", "score"),
        (r"(score \+= )(1003)", "score"),
        (r"(score \+= )(1004)", "score"),
        (r"(_SMOOTHING )(8)", "score"),
        (r"(CUE_HOLD )(\d+)", "cue"),
        (r"(CUE_REST )(\d+)", "cue"),
        (r"(_WARMUP )(\d+)", "timing"),
    ],
)
def test_one_count_in_any_constant_fails_with_frame_and_stage(folder, pattern, stage):
    edit(folder / "src/fog_p.c", pattern, plus_one)
    result = fogsmith.verify(folder)
    assert not result.ok
    assert result.targets[0].mismatches > 0
    assert result.failures[0].stage.startswith(stage)
    assert re.search(rf"at frame \d+ .* stage {stage}", str(result.failures[0]))


def test_the_command_exits_1_and_the_selftest_fails_too(folder, cli, tool):
    edit(folder / "src/fog_p.c", r"(SPLIT_G_Q15 )(\d+)", plus_one)
    status, out, _ = cli("verify", folder, "--json")
    assert (status, json.loads(out)["ok"]) == (1, False)
    sources = [*folder.glob("src/*.c"), *folder.glob("selftest/*.c")]
    subprocess.run([tool("gcc"), *sources, "-o", folder / "run"], check=True)
    done = subprocess.run([folder / "run"], capture_output=True, text=True)
    assert done.returncode == 1
    assert re.search(r"frame \d+, stage features", done.stdout)


def test_code_that_differs_only_on_one_core_fails_on_that_core(folder):
    edit(folder / "src/fog_p.c", r"score \+= 1003;", "\n#ifdef __riscv\nscore++;\n#endif\n\\g<0>")
    result = fogsmith.verify(folder)
    assert [(f.check, f.target, f.stage) for f in result.failures] == [
        ("target", "rv32imc", "score")
    ]


@pytest.mark.parametrize("code, stage", [("oops", "compile"), ("*(volatile int *)8 = 1;", "run")])
def test_broken_code_is_a_failed_check_and_not_a_crash(folder, code, stage):
    edit(folder / "src/fog_p.c", r"score \+= 1003;", code)
    assert fogsmith.verify(folder).failures[0].stage == stage


def test_a_changed_model_fails(folder):
    edit(folder / "model.json", r"(-9000,-1002,)(1003)", plus_one)
    assert {f.stage for f in fogsmith.verify(folder).failures} >= {"score", "identity"}


def test_a_changed_golden_vector_fails(folder):
    edit(folder / "selftest/fog_p_selftest.c", r"(golden_score\[\] = \{\s+-?)(\d+)", plus_one)
    (failure,) = fogsmith.verify(folder).failures
    assert (failure.signal, failure.frame, failure.stage) == ("the self-test", 0, "score")


def test_a_comment_and_windows_line_endings_pass_with_a_note(folder):
    source = folder / "src/fog_p.c"
    source.write_bytes(b"/* ours */\r\n" + source.read_bytes().replace(b"\n", b"\r\n"))
    result = fogsmith.verify(folder)
    assert result.ok
    assert result.notes == ("src/fog_p.c is not as it was generated",)


def test_the_users_compilers_are_used_for_their_targets(pristine, tool):
    result = fogsmith.verify(pristine, compilers=[tool("gcc"), tool("arm-none-eabi-gcc")])
    assert result.ok
    names = [target.compiler.split()[0].partition("-0")[0] for target in result.targets]
    assert names == ["gcc", "arm-none-eabi-gcc", "arm-none-eabi-gcc", "ziglang"]
    with pytest.raises(fogsmith.InputError, match="no-such-cc"):
        fogsmith.verify(pristine, compilers=["no-such-cc"])
