"""Generated code reads as if written by hand, whatever the patient is called."""

import re
import subprocess
from pathlib import Path

import pytest
from msgspec.structs import replace

import fogsmith
from fogsmith.emit import layout
from fogsmith.emit.c import detector_sources, draft_sources
from fogsmith.emit.names import prefix_for
from fogsmith.methods import METHODS
from fogsmith.workflows.generate import generated_files

LONGEST = "Zoë of the north clinic, " * 8
CODE = (".c", ".h", ".ino", ".py", ".txt")
ROOT = Path(__file__).parents[2]


def too_long(files):
    lines = (line for text in files.values() for line in text.splitlines())
    return [line for line in lines if len(line) > 100]


def tokens(code):
    code = re.sub(r"(?s)/\*.*?\*/|\\\n", " ", code)
    return re.findall(r"\w+|\S", code)


@pytest.mark.parametrize("patient", ["a", LONGEST], ids=["short", "long"])
@pytest.mark.parametrize("method", METHODS)
def test_the_detector_fits_the_page_and_its_header_defines_what_it_cites(method, patient, stored):
    model = replace(stored(method), patient=patient)
    files, prefix = detector_sources(model), prefix_for(model)
    assert too_long(files) == []
    header = files[f"{prefix}.h"]
    defined = re.findall(r"#define (\w+)", header)
    for name, star in re.findall(rf"\b({prefix.upper()}_\w*)(\*?)", header):
        assert any(own.startswith(name) if star else own == name for own in defined), name
    assert tokens(files[f"{prefix}.c"]) == tokens(draft_sources(model)[f"{prefix}.c"])


@pytest.mark.parametrize("target", ["c", "arduino", "micropython"])
def test_every_file_of_a_target_fits_the_page_in_the_style_of_the_project(
    target, stored, tool, tmp_path
):
    generated = generated_files(replace(stored("trees"), patient=LONGEST), target=target)
    files = {name: text.decode() for name, text in generated.items() if name.endswith(CODE)}
    assert too_long(files) == []
    command = [tool("clang-format"), f"--style=file:{ROOT / '.clang-format'}", "--dry-run"]
    for name, text in files.items():
        if name.endswith(CODE[:3]):
            done = subprocess.run(command, input=text, text=True, capture_output=True, check=True)
            assert done.stderr == "", name


def test_nothing_around_the_user_changes_the_bytes(tmp_path, monkeypatch):
    (tmp_path / ".clang-format").write_text("IndentWidth: 8\nColumnLimit: 20\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", "")
    assert layout.laid_out({"a.c": "int f(int around){return around;}\n", "b.txt": "{ }"}) == {
        "a.c": "int f(int around) {\n    return around;\n}\n",
        "b.txt": "{ }",
    }


def test_a_comment_moves_above_a_macro_that_would_be_split():
    macro = f"#define {'X' * 70} 1"
    assert layout.laid_out({"a.h": f"{macro} /* Too long for the line. */\n"}) == {
        "a.h": f"/* Too long for the line. */\n{macro}\n"
    }


@pytest.mark.parametrize(
    "name, value, cause",
    [("VERSION", "99.0.0", "another version"), ("find_spec", {}.get, "missing")],
)
def test_no_other_formatter_will_do(name, value, cause, monkeypatch):
    monkeypatch.setattr(layout, name, value)
    layout._program.cache_clear()
    with pytest.raises(fogsmith.InputError, match=f"{cause}.*pip install clang-format"):
        layout.laid_out({"a.c": "int refused;"})
