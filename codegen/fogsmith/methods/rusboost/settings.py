"""The windows and the feature bank of Pardoel et al. (2021), section 2.2 and table 1."""

from dataclasses import dataclass
from typing import Annotated

from msgspec import Meta

from fogsmith.model.inputs import ACC, GYRO, Data, Inputs, Name

STEP_S = 0.2
WINDOW_S = 1.0
FREEZE_BINS = (3, 8)
"""The first and the last. Bin k is at about k Hz, and the locomotor band is the bins below."""
SWING_PARTS = 20
"""A foot that bears less than one such part of the total is in swing."""
BODY_WEIGHT_N = 700.0
"""Stands for the total where there is one insole only."""
DEVIATION_MM_S = 50.0
"""The paper's 0.5 mm, taken to be per sample at its 100 Hz."""
REVERSAL_MM_S = 1.0

UNITS = {"acc": 1e-6, "gyro": 1e-4, "force": 1e-3, "position": 1e-4, "velocity": 1e-3, "accel": 0.1}
"""Each kind of signal's resolution, in g, deg/s, N, mm, mm/s and mm/s²."""
LIMIT_UNITS = 2**25
FLOOR_UNITS = 1000
"""Added to what a ratio divides by, so that a still sensor never gives 0/0."""
TIE_PARTS = 512
TIE_UNITS = 100
"""A bin ties with the peak if its power is short by at most a part, plus this amplitude's."""

ORDERS = ("position", "velocity", "accel")
FFT_MEASURES = ("power", "dominant", "max", "min", "mean", "locomotor", "freeze", "index")
HAAR_MEASURES = ("variance", "max", "min", "mean", "energy_max", "energy_min", "energy_mean")
_ROOTS = (
    *("power", "locomotor", "freeze", "index"),
    *("variance", "energy_max", "energy_min", "energy_mean"),
)
RUN_MEASURES = ("count", "duration", "length")
RUNS = {"ap_velocity": "reversal", "ml_velocity": "deviation"}

Places = Annotated[tuple[Annotated[int, Meta(ge=0, le=65535)], ...], Meta(min_length=1)]


class Insole(Data, frozen=True):
    """Each cell's place in hundredths of a mm, from the most medial cell and the rearmost one."""

    sensor: Name
    ml: Places
    ap: Places


class Settings(Data, frozen=True):
    trained_rate_hz: Annotated[float, Meta(ge=1, le=10_000)]
    features: Annotated[tuple[str, ...], Meta(min_length=1, max_length=4096)]
    """Names from `bank`, in the order in which the classifier counts them."""
    insoles: Annotated[tuple[Insole, ...], Meta(max_length=2)] = ()


@dataclass(frozen=True)
class Signal:
    sensor: str
    name: str
    """An IMU's channel; or `force`, `ml_position`, `ap_velocity` and so on; or `shifts`."""

    @property
    def kind(self) -> str:
        return next(word for word in self.name.split("_") if word in UNITS)


@dataclass(frozen=True)
class Entry:
    signal: Signal
    family: str
    """`fft`, `approx`, `detail`, `reversal`, `deviation`, `time` or `weight`."""
    measure: str

    @property
    def is_root(self) -> bool:
        """The C gives the square root of the paper's quantity, which then fits 32 bits."""
        return self.measure in _ROOTS


def hop_samples(rate_hz: float) -> int:
    return round(rate_hz * STEP_S)


def window_samples(rate_hz: float) -> int:
    """Even, so that the Haar transform has whole pairs."""
    return 2 * round(rate_hz * WINDOW_S / 2)


def bank(inputs: Inputs, insoles: tuple[Insole, ...]) -> dict[str, Entry]:
    """Every feature that these sensors allow, by name."""
    signals = [
        Signal(each.sensor, each.name) for each in inputs.channels if each.name in ACC + GYRO
    ]
    entries = []
    for insole in insoles:
        path = [
            Signal(insole.sensor, f"{axis}_{order}") for axis in ("ml", "ap") for order in ORDERS
        ]
        signals += [Signal(insole.sensor, "force"), *path]
        entries += [Entry(signal, "time", "cv") for signal in path]
        for name, family in RUNS.items():
            entries += [Entry(Signal(insole.sensor, name), family, each) for each in RUN_MEASURES]
    for signal in signals:
        entries += [Entry(signal, "fft", each) for each in FFT_MEASURES]
        for family in ("approx", "detail"):
            entries += [Entry(signal, family, each) for each in HAAR_MEASURES]
    named = {f"{e.signal.sensor}_{e.signal.name}_{e.family}_{e.measure}": e for e in entries}
    if len(insoles) == 2:
        named["weight_shifts"] = Entry(Signal("weight", "shifts"), "weight", "shifts")
    return named
