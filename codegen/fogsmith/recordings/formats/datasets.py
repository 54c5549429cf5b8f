"""The layouts of public data sets. Each function gives its dialect, or None for another file."""

from dataclasses import replace

import numpy as np

from fogsmith.model.inputs import ACC, GYRO
from fogsmith.recordings.labels.rows import Codes
from fogsmith.recordings.options import SIDES, ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.source import Source
from fogsmith.recordings.tables.cells import is_clock
from fogsmith.recordings.tables.read import Dialect

_ODAY_BLOCK_S = 2.0
# The data set places its cells in arbitrary units. Here heel and toe lie 200 mm apart.
_GAITPDB_CELLS_MM = np.array(
    [(0, 0), (25, 50), (-25, 50), (25, 100), (-25, 100), (25, 150), (-25, 150), (0, 200)], float
)
_XUANWU_EEG = "Fp1 Fp2 F3 F4 C3 C4 P3 P4 O1 O2 F7 F8 P7 P8 Fz Cz Pz FC1 FC2 CP1 CP2 FC5 FC6 CP5 CP6"


def daphnet(source: Source, options: ReadOptions) -> Dialect | None:
    """Bächlin et al. (2010): eleven columns, whose first steps by the 15 or 16 ms of 64 Hz."""
    layout = source.layout
    if layout.names or layout.width != 11 or not layout.steps_by(0, 15, 16):
        return None
    signals = [f"{site}_{channel}_mg" for site in ("shank", "thigh", "back") for channel in ACC]
    codes = Codes([10], [10], frozen=("2",), rated=("1", "2"))
    return Dialect("daphnet", ["time_ms", *signals, ""], rate_hz=64.0, codes=codes)


def kaggle(source: Source, options: ReadOptions) -> Dialect | None:
    """The 2023 contest's tdcsfog and defog (Salomon et al. 2024), whose time counts samples."""
    layout, signals = source.layout, ("accv", "accml", "accap")
    names = [name.lower() for name in layout.names]
    if not {"time", *signals} <= set(names) or not layout.steps_by(names.index("time"), 1):
        return None
    kinds = ("starthesitation", "turn", "walking", "event")
    freezes = [at for at, name in enumerate(names) if name in kinds]
    counted = [at for at, name in enumerate(names) if name in ("valid", "task")]
    # defog's unlabelled files differ from tdcsfog's only in their unit.
    sizes = np.linalg.norm([layout.numbers(names.index(name)) for name in signals], axis=0)
    unit, rate_hz = ("g", 100.0) if counted or np.mean(sizes < 3) > 0.5 else ("m/s2", 128.0)
    units = {"time": "counts", "acc": unit}
    return Dialect("kaggle", (), units, "back", rate_hz, Codes(freezes, counted))


def oday(source: Source, options: ReadOptions) -> Dialect | None:
    """O'Day et al. (2022), as workbooks, or as CSV that was rejoined from blocks of 2 s."""
    names = source.layout.names
    if "subject_ID" not in names or not any(name.startswith("imu_") for name in names):
        return None

    def finish(read: Recording) -> Recording:
        # The workbooks keep the session's clock. The rejoined files start at zero, in whole blocks.
        edges = np.concatenate(
            [read.spans[:1, 0], *([] if read.episodes is None else read.episodes)]
        )
        blocks = edges[edges < read.spans[-1, 1]] / _ODAY_BLOCK_S
        is_coarse = np.allclose(blocks, np.rint(blocks), rtol=0, atol=1e-3)
        return replace(read, label_step_s=_ODAY_BLOCK_S if is_coarse else 0.0)

    return Dialect("oday", units={"acc": "m/s2", "gyro": "rad/s"}, finish=finish)


def gaitpdb(source: Source, options: ReadOptions) -> Dialect | None:
    """PhysioNet's Gait in Parkinson's Disease: time, eight cells a foot, and each foot's sum."""
    layout = source.layout
    if layout.names or layout.width != 19:
        return None
    forces = np.column_stack([layout.numbers(at) for at in range(1, 19)])
    sums = forces[:, :16].reshape(-1, 2, 8).sum(axis=2)
    if np.isclose(sums, forces[:, 16:], rtol=0.01, atol=0.1).mean() <= 0.75:
        return None

    def finish(read: Recording) -> Recording:
        sensors = {
            name: replace(each, cell_xy_mm=_GAITPDB_CELLS_MM) if name.endswith("insole") else each
            for name, each in read.sensors.items()
        }
        note = "the cells' places have no unit in this data set; took heel to toe as 200 mm"
        return replace(read, sensors=sensors).noting(note)

    cells = [f"{side}_insole_cell_{cell}_n" for side in SIDES for cell in range(8)]
    return Dialect("gaitpdb", ["time_s", *cells, "", ""], rate_hz=100.0, finish=finish)


def xuanwu(source: Source, options: ReadOptions) -> Dialect | None:
    """Zhang et al. (2022): EEG, five channels of muscle, heart and eye, and four IMUs."""
    layout = source.layout
    if layout.names or layout.width not in (60, 61) or not any(map(is_clock, layout.column(1)[:1])):
        return None
    names = ["", "time", *(f"eeg_{name}_uv" for name in _XUANWU_EEG.split()), *[""] * 5]
    for sensor in ("left_shank", "right_shank", "back", "arm"):
        names += [f"{sensor}_{c}" if c in ACC or options.gyro_unit else "" for c in ACC + GYRO]
        names.append("")
    if not options.gyro_unit:
        source.notes.append(
            "left out the gyroscopes, whose scale is not in the file; --gyro-unit brings them in"
        )
    # The files do not give the accelerometers' scale either. Gravity bears this one out.
    names = [*names, "freeze"][: layout.width]
    return Dialect("xuanwu", names, rate_hz=500.0, options={"acc_unit": "8192/g"})
