"""Built images and a signal that makes them cue, shared by the firmware's tests."""

import io
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from elftools.elf.elffile import ELFFile
from msgspec.structs import replace

import fogsmith
from fogsmith.detection.compiled import Compiled, segments_of
from fogsmith.detection.emulated import EmulatedBoard
from fogsmith.emit.firmware.board import Board, load_board
from fogsmith.emit.firmware.image import is_recorder
from fogsmith.model.model import Model
from fogsmith.recordings.simulated import simulated_recording
from fogsmith.workflows.generate import generated_files
from fogsmith.workflows.retarget import retargeted
from fogsmith_sim.boards.flash import Flash
from fogsmith_sim.boards.setup import Conditions

XIAO, NANO = SHIPPED = ("xiao-nrf52840-sense", "nano-rp2040-connect")

# Users' boards, with each IMU on the other chip, other controllers, and the smallest diary.
OWN_NRF = """
format = 1
name = "own-nrf"
mcu = { chip = "nrf52840" }
imu = { chip = "lsm6dsox", address = 0x6B, sda = "P1.02", scl = "P0.11" }
pins = { cue = "P1.15", trigger = "P0.02", uart_tx = "P0.25", led = "P1.10" }
flash = { image_start = 0x26000, diary_start = 0x40000, diary_end = 0x42000 }
"""
OWN_RP = """
format = 1
name = "own-rp"
mcu = { chip = "rp2040" }
imu = { chip = "lsm6ds3tr-c", address = 0x6B, sda = "GPIO2", scl = "GPIO3", power = "GPIO7" }
pins = { cue = "GPIO29", trigger = "GPIO1", uart_tx = "GPIO8", led = "GPIO25" }
cue = { pulse_ms = 1000 }
flash = { image_start = 0x10000000, diary_start = 0x101FE000, diary_end = 0x10200000 }
"""
OWN = {"own-nrf": OWN_NRF, "own-rp": OWN_RP}
EVERY = (*SHIPPED, *OWN)


@dataclass(frozen=True)
class Rig:
    model: Model
    host: Compiled
    board: Board
    files: dict[str, bytes]
    counts: np.ndarray
    """Walking, then a freeze, until just after its cue has ended."""

    def emulated(self, diary=None):
        uf2, recorder = self.files["firmware.uf2"], is_recorder(self.files)
        board = EmulatedBoard(self.model, self.board, uf2, "firmware.uf2", recorder=recorder)
        board.flash = Flash(self.board.diary, diary)
        return board

    def run(self, *faults, repeats=1, **conditions):
        return self.emulated().run(self.repeated(repeats), Conditions(faults, **conditions))

    def offset_of(self, symbol):
        """In the image, for the symbol whose name ends so."""
        table = ELFFile(io.BytesIO(self.files["firmware.elf"])).get_section_by_name(".symtab")
        (found,) = [each for each in table.iter_symbols() if each.name.endswith(symbol)]
        return found["st_value"] - self.board.image.start

    def repeated(self, times):
        return np.tile(self.counts, (times, 1))

    def expected(self, counts):
        """The host's rows: last sample, score, freeze, cue and state."""
        return self.host.frames(counts)[:, :5]


def board_from(text):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "board.toml").write_text(text)
        return load_board(folder)


@cache
def rig(name):
    """The shipped boards run six axes. Users' boards run three, at another rate and range."""
    stored = Path(__file__).parent / "stored" / "v1"
    if name in SHIPPED:
        board, model = load_board(name), fogsmith.load_model(stored / "stride.json")
        model = retargeted(model, 52.0, None, None)
        assert model.detector.inputs.has_gyro
    else:
        board, model = board_from(OWN[name]), fogsmith.load_model(stored / "freeze-index.json")
        model = retargeted(model, 52.0 if name == "own-nrf" else 104.0, 0.488e-3, None)
    # A short cue makes a short signal, and every test runs the signal whole.
    model = replace(model, cue=replace(model.cue, longest_s=4.5, rest_s=5.0))
    host = Compiled(model)
    return Rig(model, host, board, generated_files(model, board=board), _one_freeze(model, host))


@cache
def recorder_rig(name):
    """The same board, model and signal, under the recorder."""
    it = rig(name)
    files = generated_files(it.model, board=it.board, recorder=True)
    return Rig(it.model, it.host, it.board, files, it.counts)


def _one_freeze(model, host):
    rate = round(model.detector.inputs.rate_hz)
    (segment,) = segments_of(_recording(), model.detector.inputs)
    for start_s, end_s in _recording().episodes.astype(int):
        counts = segment.counts[max(start_s - 7, 0) * rate : (end_s + 4) * rate]
        rows = host.frames(counts)
        edges = rows[1:, 0][np.diff(rows[:, 3]) != 0]
        if not rows[0, 3] and len(edges) > 1 and 6 * rate < edges[0] < edges[1] - 4 * rate:
            return counts[: edges[1] + rate // 2]
    raise AssertionError("no freeze of the simulated patient gives one long cue")


@cache
def _recording():
    return simulated_recording(0, 300, with_eeg=False)


def decided(lines):
    """The decisions among some lines, in the columns of `Rig.expected`."""
    rows = [line.text.split(",")[1:] for line in lines if line.text.startswith("D,")]
    return np.array(rows, dtype=int).reshape(-1, 5) - [1, 0, 0, 0, 0]


def beats(trace):
    """The cue pin's pulses that belong to a cue, and not to a buzz."""
    return [pulse for pulse in trace.pulses("cue") if trace.is_high("trigger", pulse[0])]


def buzzes(trace):
    """Rows of the start and the length of the other pulses."""
    others = sorted(set(trace.pulses("cue")) - set(beats(trace)))
    return np.array([(start, end - start) for start, end in others]).reshape(-1, 2)


def texts(trace, letters):
    """The lines that start with one of these."""
    return [line.text for line in trace.lines if line.text[0] in letters]


def blinks(trace, board, start_s):
    """How many times the LED flashes in its first group after `start_s`."""
    edges = np.array(trace.edges_s["led"])
    lit = edges[int(board.description.pins.led_active_low) :: 2]
    lit = lit[lit > start_s + 0.1]
    return int(np.argmax(np.diff(lit, append=np.inf) > 0.9)) + 1


def spoil_scores_from_frame_9(monkeypatch):
    frames = EmulatedBoard.frames

    def off_by_one(self, *args):
        rows = frames(self, *args)
        rows[9:, 1] += 1
        return rows

    monkeypatch.setattr(EmulatedBoard, "frames", off_by_one)
