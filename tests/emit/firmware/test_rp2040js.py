"""The RP2040 image in an emulator that we did not write."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pytest

from board_rig import NANO, decided, rig
from fogsmith_sim.boards.trace import Line


def test_boots_and_cues_in_rp2040js(tool, tmp_path):
    node = tool("node")
    if subprocess.run([node, "-e", "require('rp2040js')"], capture_output=True).returncode:
        pytest.skip("needs the npm package rp2040js, in NODE_PATH")
    it = rig(NANO)
    uf2, samples = tmp_path / "firmware.uf2", tmp_path / "samples.json"
    uf2.write_bytes(it.files["firmware.uf2"])
    samples.write_text(json.dumps(it.counts.tolist()))
    script = Path(__file__).with_name("nano.cjs")
    done = subprocess.run([node, script, uf2, samples], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    seen = json.loads(done.stdout)

    lines = seen["uart"].split()
    assert lines[:2] == [f"B,1,{it.model.identity},power", "S"] and not seen["watchdog"]
    assert [line for line in lines[2:] if not line.startswith("D,")] == ["A,1"]
    expected = it.expected(it.counts)
    assert np.array_equal(decided(Line(0, line) for line in lines)[: len(expected)], expected)
    assert seen["clock_hz"] == 12e6 and seen["baud"] == pytest.approx(115200, rel=0.01)

    on_s, off_s = seen["trigger"]
    step_s = it.host.kernel.hop / 52
    assert off_s - on_s == pytest.approx(expected[:, 3].sum() * step_s, abs=0.05)
    beats_s = np.arange(on_s, off_s, 1 / it.model.cadence_hz)
    assert seen["cue"][2::2] == pytest.approx(beats_s, abs=0.002)
    assert seen["cue"][-1] <= off_s
