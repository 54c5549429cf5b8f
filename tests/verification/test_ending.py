"""Any failure to run is exit 2, one line and a JUnit error, and never an earlier run's pass."""

import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import fogsmith
from fogsmith.verification import checks
from fogsmith_sim import child, micropython

PASSED = '<testsuites tests="1"><testsuite><testcase name="host"/></testsuite></testsuites>'


@pytest.fixture
def report(tmp_path):
    (tmp_path / "junit.xml").write_text(PASSED)
    return tmp_path / "junit.xml"


def assert_clean(status, errors, report, cause):
    (line,) = (line for line in errors.splitlines() if not line.startswith("... "))
    assert status == 2 and cause in line
    assert cause in ElementTree.parse(report).find(".//error").get("message")


def raising(error):
    def broken(*args, **options):
        raise error

    return broken


@pytest.mark.parametrize(
    "error, cause",
    [(MemoryError(), "out of memory"), (RuntimeError("no\nthread"), "RuntimeError: no thread")],
)
def test_an_error_in_a_runner(copy_of, cli, report, monkeypatch, error, cause):
    monkeypatch.setattr(checks, "realistic", raising(error))
    status, _, errors = cli("verify", folder := copy_of(), "--junit", report)
    assert_clean(status, errors, report, cause)
    with pytest.raises(fogsmith.InputError, match=cause):
        fogsmith.tune(folder, 2)


def test_wasmtime_without_memory(copy_of, cli, report, monkeypatch):
    wasmtime = pytest.importorskip("wasmtime", reason="needs fogsmith[micropython]")
    monkeypatch.setattr(micropython, "_wasm", raising(wasmtime.WasmtimeError("mmap failed")))
    monkeypatch.setattr("fogsmith.verification.signals.SYNTHETIC_S", 40)
    status, _, errors = cli("verify", copy_of("micropython"), "--junit", report)
    assert_clean(status, errors, report, "mmap failed")


@pytest.mark.skipif(os.name != "posix", reason="needs a shell")
def test_a_tool_that_dies_is_no_verdict_on_the_code(
    copy_of, cli, report, quick, tmp_path, monkeypatch
):
    compiler, folder = tmp_path / "cc", copy_of()
    compiler.write_text("#!/bin/sh\n[ $# = 1 ] && echo x86_64-linux && exit\nkill -9 $$\n")
    compiler.chmod(0o755)
    status, _, errors = cli("verify", folder, "--junit", report, "--cc", compiler)
    assert_clean(status, errors, report, "compiler was stopped by signal 9")

    monkeypatch.setattr(child, "__file__", str(tmp_path / "gone.py"))
    status, _, errors = cli("verify", folder, "--junit", report)
    assert_clean(status, errors, report, "the process that runs the C exited")


@pytest.mark.skipif(sys.platform != "linux", reason="only there does verify run in a child")
def test_a_native_library_that_aborts(report, tmp_path):
    program = """if True:
        import os, sys, fogsmith
        from fogsmith.cli.main import main
        fogsmith.verify = lambda *args, **options: (os.write(2, b"out of\\nluck"), os._exit(1))
        sys.exit(main())
    """
    command = [sys.executable, "-c", program, "verify", tmp_path, "--junit", report]
    done = subprocess.run(command, capture_output=True, text=True)
    assert_clean(done.returncode, done.stderr, report, "exited with 1: out of luck")


def test_an_interrupted_run_leaves_no_pass(copy_of, cli, report, monkeypatch):
    monkeypatch.setattr(checks, "realistic", raising(KeyboardInterrupt()))
    assert cli("verify", copy_of(), "--junit", report)[0] == 130
    assert "stopped" in ElementTree.parse(report).find(".//error").get("message")
