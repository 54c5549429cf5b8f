"""A `verify` that never starts leaves no earlier pass, and harms no other file."""

import sys
from xml.etree import ElementTree

import pytest

from fogsmith.verification.junit import junit_xml
from fogsmith.verification.result import ReferenceResult, Verification

PASSED = junit_xml("P01", Verification(True, "0", ReferenceResult(), (), ()))


@pytest.fixture
def report(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "junit.xml").write_text(PASSED)
    return tmp_path / "junit.xml"


def error_in(report):
    return ElementTree.parse(report).find(".//error").get("message")


@pytest.mark.parametrize(
    "line",
    [
        "verify P01 --junit junit.xml --no-such-flag",
        "verify P01 --site knee --junit=junit.xml",
        "verify P01 --cc --junit junit.xml",
        "verify P01 --junit junit.xml --junit",
        "verify --junit junit.xml",
        "verfy P01 --junit junit.xml",
    ],
)
def test_a_usage_error_replaces_the_pass(cli, report, line):
    status, _, errors = cli(*line.split())
    assert status == 2 and errors.count("usage:") == 1
    assert "command line" in error_in(report)


def test_a_library_that_cannot_be_loaded_replaces_the_pass(cli, report, monkeypatch):
    monkeypatch.setitem(sys.modules, "fogsmith.cli.verify", None)
    assert cli("verify", "P01", "--junit", report)[0] == 2
    assert "cannot load a library" in error_in(report)


def test_help_leaves_the_report(cli, report):
    assert cli("verify", "--junit", report, "--help")[0] == 0
    assert report.read_text() == PASSED


@pytest.mark.parametrize("text", ["", "time_s,acc_x_g\n", "<project/>", f"Last week:\n{PASSED}"])
def test_a_usage_error_leaves_any_other_file(cli, report, text):
    report.write_text(text)
    assert cli("verify", "--junit", report)[0] == 2
    assert report.read_text() == text


@pytest.mark.parametrize("name", ["new.xml", ".", "x" * 5000], ids=["new", "folder", "too long"])
def test_a_usage_error_makes_no_file(cli, report, name):
    assert cli("verify", "--junit", name)[0] == 2
    assert list(report.parent.iterdir()) == [report]
