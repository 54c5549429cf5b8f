import gc
import os
import shutil
import sys
from pathlib import Path

import pytest

STORED = Path(__file__).parent / "stored"


def pytest_configure():
    # By default the collector searches the libraries' objects so often that it takes a twentieth
    # of the suite's time.
    gc.set_threshold(5_000)


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(scope="session")
def data():
    """The folder of real recordings."""
    folder = os.environ.get("FOGSMITH_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("needs real recordings: set FOGSMITH_DATA to their folder")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def tool():
    """Finds an optional program, or skips the test."""

    def find(name):
        beside_python = shutil.which(name, path=Path(sys.executable).parent)
        return shutil.which(name) or beside_python or pytest.skip(f"needs {name} on PATH")

    return find


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _no_skips_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _no_skips_in_ci((yield))


def _no_skips_in_ci(report):
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"CI has every tool and recording, so a skip fails: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def stored():
    """A model of each method as it was first released, trained on the simulated patient."""
    import fogsmith

    return lambda method: fogsmith.load_model(min(STORED.glob(f"v*/{method}.json")))


@pytest.fixture(scope="session")
def walk_csv(tmp_path_factory):
    """Two minutes of the simulated patient's shank, as a labelled plain CSV."""
    from plain_csv import write_walk

    return write_walk(tmp_path_factory.mktemp("walk") / "walk.csv")


@pytest.fixture
def cli(capsys):
    """Runs a command in this process, and gives its status, output and errors."""
    from fogsmith.cli.main import main

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return (status, *capsys.readouterr())

    return run
