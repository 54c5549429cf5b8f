"""What `evaluate` found. The field names are those of its JSON."""

import msgspec
from msgspec import Struct

FORMAT_VERSION = 1
NO_SPLIT = "none"
"""The split where a finished model was judged."""


class Figures(Struct, frozen=True):
    """docs/evaluation.md defines each. Shares run from 0 to 1. None has nothing to rest on."""

    auroc: float | None
    average_precision: float | None
    mcc: float | None
    sensitivity: float | None
    specificity: float | None
    precision: float | None
    caught_share: float | None
    false_cues_per_hour: float | None
    false_on_share: float | None
    median_latency_s: float | None
    percent_frozen_labelled: float | None
    percent_frozen_detected: float | None
    percent_frozen_icc: float | None
    sensitivity_2s_tolerance: float | None
    specificity_2s_tolerance: float | None


class Totals(Struct, frozen=True):
    """What the figures rest on."""

    duration_s: float
    decisions: int
    episodes: int
    caught: int
    timed: int
    """Caught episodes that have a latency."""
    already_on: int
    """Caught episodes whose cue was on 2 s before onset."""
    false_cues: int


class RecordingResult(Struct, frozen=True):
    name: str
    percent_frozen_labelled: float
    percent_frozen_detected: float


class PatientResult(Struct, frozen=True):
    patient: str
    totals: Totals
    figures: Figures
    recordings: tuple[RecordingResult, ...]


class LeftOut(Struct, frozen=True):
    patient: str
    part: str
    """A file's name, or a part of the patient's time."""
    reason: str


class Table(Struct, frozen=True):
    """Figures that belong to one method."""

    name: str
    """A stable key, in snake case."""
    title: str
    rows: tuple[dict[str, str | int | float | None], ...]
    """With the same keys in each."""
    note: str = ""


class Evaluation(Struct, frozen=True, kw_only=True):
    format_version: int = FORMAT_VERSION
    method: str
    split: str
    level: int
    simulated: bool
    totals: Totals
    pooled: Figures
    pooled_intervals: dict[str, tuple[float, float] | None]
    """95%, from resampling patients."""
    mean_per_patient: Figures
    mean_per_patient_intervals: dict[str, tuple[float, float] | None]
    median_per_patient: Figures
    patients: tuple[PatientResult, ...]
    tables: tuple[Table, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    warnings: tuple[str, ...] = ()

    def to_json(self) -> str:
        return msgspec.json.format(msgspec.json.encode(self)).decode() + "\n"
