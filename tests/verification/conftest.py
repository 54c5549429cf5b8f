import shutil

import pytest
from msgspec.structs import replace

import fogsmith
from fogsmith.verification import checks, signals
from fogsmith.workflows import audit


@pytest.fixture
def quick(monkeypatch):
    """Leaves out the emulated cores, and most of the simulated signal."""
    monkeypatch.setattr(signals, "SYNTHETIC_S", 40)
    for module in (checks, audit):
        monkeypatch.setattr(module, "CORES", {})


@pytest.fixture(scope="session")
def _originals(tmp_path_factory):
    return tmp_path_factory.mktemp("originals")


@pytest.fixture
def copy_of(_originals, stored, tmp_path):
    """A generated folder of the patient `p`, to edit."""

    def copy(target="c", method="freeze-index"):
        original = _originals / f"{method}-{target}"
        if not original.exists():
            fogsmith.generate(replace(stored(method), patient="p"), original, target=target)
        return shutil.copytree(original, tmp_path / original.name)

    return copy
