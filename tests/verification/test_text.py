"""What reading a folder's files must show, with the manifest's hashes updated, and what not."""

import ast
import io
import json
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest
from msgspec.structs import replace

import fogsmith
from fogsmith.verification.files import check_zip
from fogsmith.verification.text.project import check_project
from fogsmith.verification.text.sensor import check_examples
from fogsmith.workflows import audit
from fogsmith.workflows.folder import read_build
from tamper import edit, plus_one, put

RELEASED = Path(__file__).parents[1] / "stored/v1/build"
C, CMAKE, SENSOR = "src/fog_p.c", "CMakeLists.txt", "examples/Cue/sensor.h"
SKETCH = "examples/SelfTest/SelfTest.ino"


def complaints(folder):
    build = read_build(folder)
    prefix = f"fog_{build.model.patient}"
    failures = [
        *check_project(build.files, prefix),
        *check_examples(build.model, build.files, []),
        *audit.code_failures(build),
        *audit.report_failures(build),
    ]
    return "\n".join(f"{failure.target}: {failure.detail}" for failure in failures)


@pytest.fixture
def released(tmp_path):
    return shutil.copytree(RELEASED, tmp_path / "released")


@pytest.mark.parametrize(
    "target, name, pattern, replacement, said",
    [
        ("c", C, r"(\(x < least)\)", r"\1 - 1)", "is not as|has `-`"),
        ("c", C, r"raised > most", "raised >= most", r"line \d+, in fog_p_clamp, has `>=`"),
        ("c", C, r"state->started = true;", r"\g<0> if (last == 31234) return;", "has `if`"),
        ("c", C, r"\Z", "#ifdef __AVR__\n#error\n#endif\n", "__AVR__"),
        ("c", CMAKE, r"src/fog_p\.c", "../q/src/fog_q.c", "builds ../q/src/fog_q.c"),
        ("c", CMAKE, r"src/fog_p\.c", "../q/src/fog_p.c", "builds ../q/src/fog_p.c"),
        ("c", CMAKE, "PUBLIC src", "PUBLIC ../q/src", "has `../q/src`"),
        ("c", CMAKE, r"\Z", "target_compile_options(fog_p PUBLIC -Dconst=)", "compile_options"),
        ("c", CMAKE, r"add_test\([^)]*\)", "", r"add_test\(NAME\) is missing"),
        ("arduino", SKETCH, "passed = ", "passed = true || ", "in setup"),
        ("arduino", "library.properties", "includes=fog_p", "includes=fog_q", "not the library"),
        ("arduino", SENSOR, "ACC_SETTING = 0x3C", "ACC_SETTING = 0x38", "0x38, and must be 0x3C"),
        ("arduino", SENSOR, "ACC_SETTING = 0x3C", "ACC_SETTING = (4U << 4) | 12", "is 0x4C"),
        ("arduino", SENSOR, r"XL, ACC_SETTING", "XL, 0x30", "is 0x30"),
        ("arduino", SENSOR, r"CTRL1_XL = 0x10", "CTRL1_XL = 0x13", "is 0x00"),
        ("micropython", "main.py", "ACC_SETTING = 0x3C", "ACC_SETTING = 0x34", "is 0x34"),
        ("micropython", "main.py", "ADDRESS, ACC_SETTING", "ADDRESS, ACC_SETTING - 4", "is 0x38"),
        ("micropython", "lsm6.py", r"XL, self._acc_setting", r"\g<0> ^ 4", "is 0x38"),
        (
            "arduino",
            "examples/Cue/Cue.ino",
            r"fog_p_init\(",
            r"writeRegister(16, 0); \g<0>",
            "0x00",
        ),
        ("arduino", SENSOR, "GYRO_SETTING = 0x00", "GYRO_SETTING = 0x38", "must be 0x00"),
        ("micropython", "main.py", "from fog_p ", "from fog_q ", "it runs fog_q"),
        ("micropython", "fog_p.py", r"(clamp\(features.*, -)(\d+)", plus_one, "has `32768`"),
    ],
)
def test_a_harmful_edit_is_named(copy_of, target, name, pattern, replacement, said):
    folder = copy_of(target)
    edit(folder, name, pattern, replacement)
    assert re.search(f"{name}: .*({said})", complaints(folder))


@pytest.mark.parametrize(
    "target, name, pattern, replacement",
    [
        ("c", C, r"(?s)/\*.*?\*/", "// ours\n"),
        ("c", C, r"\b(raised|fog_p_clamp)\b", r"my_\1"),
        ("c", "src/fog_p.h", r"#define FOG_P_HOP", "#define OURS 7\n\\g<0>"),
        ("c", CMAKE, r"add_library\((\w+) ", r"# ours\nADD_LIBRARY ( \1\n  "),
        ("c", CMAKE, r"\Z", "target_compile_options(fog_p PRIVATE -Wall -Os)\ninstall(TARGETS x)"),
        ("arduino", SKETCH, "115200", "9600"),
        ("arduino", SENSOR, "0x6A; ", "0x6B; "),
        ("arduino", SENSOR, r"(?s)\A.*", "#include <OurImu.h>\n"),
        ("micropython", "main.py", r"CUE_PIN = \d+", "CUE_PIN = 3"),
        ("micropython", "fog_p.py", r'(?s)""".*?"""', '"""Ours."""'),
    ],
)
def test_a_harmless_edit_passes(copy_of, target, name, pattern, replacement):
    folder = copy_of(target)
    edit(folder, name, pattern, replacement, count=0)
    assert complaints(folder) == ""


@pytest.mark.parametrize("target, name", [("arduino", SENSOR), ("micropython", "main.py")])
def test_a_driver_that_cannot_be_read_gets_a_note(copy_of, target, name):
    build, notes = read_build(copy_of(target, "trees")), []
    assert check_examples(build.model, build.files, notes) == [] == notes
    assert check_examples(build.model, build.files | {name: b"ours()"}, notes) == []
    assert notes == [f"{name} sets up the IMU in its own way: check its rate and ranges"]


def test_other_formatters_layouts_pass(copy_of, released, tool):
    style = "{BasedOnStyle: GNU, ColumnLimit: 50}"
    for folder in (copy_of(), released):
        subprocess.run([tool("clang-format"), "-i", f"-style={style}", *folder.rglob("*.[ch]")])
        assert read_build(folder).changed and complaints(folder) == ""
    folder = copy_of("micropython")
    for path in folder.glob("*.py"):
        path.write_text(ast.unparse(ast.parse(path.read_text())))
    assert complaints(folder) == ""


def test_a_later_release_passes_this_ones_folder_until_it_is_edited(copy_of, monkeypatch):
    folder, generated = copy_of(), audit.generated_files

    def later(*args, **options):
        files = generated(*args, **options)
        return files | {C: files[C].replace(b"raised > most", b"raised >= most")}

    monkeypatch.setattr(audit, "generated_files", later)
    monkeypatch.setattr("fogsmith.workflows.folder.__version__", "99")
    edit(folder, C, r"\A", "/* ours */")
    assert complaints(folder) == ""
    edit(folder, C, r"(_SMOOTHING )(\d+)", plus_one)
    assert "SMOOTHING" in complaints(folder)


@pytest.mark.parametrize(
    "name, pattern, replacement, said",
    [
        ("src/fog_simulated.c", r"(TILT_FLOOR )(\d+)", plus_one, "TILT_FLOOR"),
        ("src/fog_simulated.c", r"(-16384, )(\d+)", plus_one, "squarable"),
        ("src/fog_simulated.c", r"!defined\(__cplusplus", "defined(__cplusplus", "__FLASH"),
        (CMAKE, r"\Z", "include(other.cmake)", "include"),
        ("report.html", r'(class="figure">)(\d+)', plus_one, "Freezes caught reads"),
        ("model.json", r'("caught":)(\d+)', r"\g<1>0", "Level 1 reads"),
        ("model.json", r'("auroc": )[\d.]+', r"\g<1>0.51", "AUROC reads"),
    ],
)
def test_a_folder_of_the_first_release_is_read_too(released, name, pattern, replacement, said):
    edit(released, name, pattern, replacement)
    assert said in complaints(released)


def test_the_zip_must_say_what_the_folder_says(copy_of, quick):
    folder = copy_of("arduino")
    edit(folder, C, r"\A", "/* ours */")
    whole = (folder / "fog_p.zip").read_bytes()

    def rezip(old, new):
        packed = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(whole)) as source, zipfile.ZipFile(packed, "w") as target:
            for name in source.namelist():
                target.writestr(name, source.read(name).replace(old, new))
        put(folder, "fog_p.zip", packed.getvalue())

    rezip(b"ACC_SETTING = 0x3C", b"ACC_SETTING = 0x30")
    assert [f.target for f in fogsmith.verify(folder).failures] == [f"fog_p.zip/{SENSOR}"]
    rezip(b"passed = ", b"passed = !")
    assert "SelfTest.ino" in check_zip(read_build(folder).files, "fog_p")[0].detail


def test_an_edit_that_no_signal_shows_fails_and_one_that_shows_is_named(copy_of, quick):
    folder = copy_of()
    edit(folder, C, r"raised > most", "raised >= most")
    assert [(f.target, f.stage) for f in fogsmith.verify(folder).failures] == [(C, "text")]
    edit(folder, C, r"(SPLIT_G_Q15 )(\d+)", plus_one)
    first = str(fogsmith.verify(folder).failures[0])
    assert re.search(r"at frame \d+ .* was edited: line \d+, in FOG_P_SPLIT_G_Q15", first)


def test_the_report_must_be_this_builds_and_show_its_figures(copy_of, quick, stored, tmp_path):
    fogsmith.tune(original := copy_of(), 4)
    assert complaints(original) == ""

    def after(name, *change, **how):
        folder = shutil.copytree(original, tmp_path / str(len(list(tmp_path.iterdir()))))
        (edit if len(change) == 2 else put)(folder, name, *change, **how)
        return complaints(folder)

    assert "not the report of p's" in after("report.html", (RELEASED / "report.html").read_bytes())
    assert "no longer those of" in after("model.json", r'("true_negatives":)(\d+)', plus_one)
    assert "does not say" in after("report.html", r"(>)(\d+)(?= of \d)", plus_one)
    assert "does not say" in after("report.html", "(?i)simulated data", "Data", count=0)
    assert after("report.html", "</main>", "<!-- x --><p>Seen on Monday.</p>\n</main>") == ""
    model = json.loads((original / "model.json").read_text())
    assert after("model.json", json.dumps(model, indent=3, sort_keys=True).encode()) == ""

    fogsmith.generate(replace(stored("moore"), patient="p"), other := tmp_path / "other")
    shutil.copy(original / "report.html", other)
    assert "not the report of" in complaints(other)
