"""Constants and wiring for kernels/window.c, spectrum.c and insole.c."""

import math
from dataclasses import dataclass

import numpy as np

from fogsmith.emit.kernel import Feature, Kernel, Table
from fogsmith.errors import InputError
from fogsmith.methods.rusboost import settings as spec
from fogsmith.methods.rusboost.calls import statements
from fogsmith.methods.rusboost.settings import Entry, Signal
from fogsmith.model.inputs import ACC, GYRO, Inputs

RATES_HZ = (20, 256)
CENTRE_MM = 1e-5
_RATE_TOLERANCE = 0.05
_INSOLES = ("insole", "left_insole", "right_insole")
# A count or a peak jumps where rounding takes a value across a threshold. One such sample
# shows in five windows.
_JUMPS = 0.03


@dataclass(frozen=True)
class _Foot:
    name: str
    first: int
    cells: int
    n_per_count: float
    axes: tuple[str, ...]
    """The coordinates of the centre of pressure that some feature reads."""


def kernel(inputs: Inputs, settings: spec.Settings) -> Kernel:
    rate = inputs.rate_hz
    _check_rate(rate, settings.trained_rate_hz)
    entries = _entries(inputs, settings)
    signals = list(dict.fromkeys(entry.signal for entry in entries.values()))
    columns = {Signal(each.sensor, each.name): at for at, each in enumerate(inputs.channels)}
    axes = [columns[signal] for signal in signals if signal.name in ACC + GYRO]
    feet = _feet(inputs, settings.insoles, signals)
    hop, window = spec.hop_samples(rate), spec.window_samples(rate)

    def lines(signal: Signal) -> list[str]:
        own = {name: entry for name, entry in entries.items() if entry.signal == signal}
        if signal.name in ACC + GYRO:
            gain = _gain(inputs.channels[columns[signal]].per_count / spec.UNITS[signal.kind])
            ring = f"r->axes[{axes.index(columns[signal])}]"
            return list(
                statements(own, f"fog_axis_window({ring}, fog_oldest(r), {gain}, x);", None)
            )
        return list(statements(own, *_foot_loading(signal, feet, rate)))

    tables = spectrum_tables(window)
    for insole in settings.insoles:
        tables[f"{insole.sensor}_ml"] = Table("uint16_t", [f"{place}U" for place in insole.ml])
        tables[f"{insole.sensor}_ap"] = Table("uint16_t", [f"{place}U" for place in insole.ap])
    sources, body_weight = ["math", "window", "spectrum"], 0
    if feet:
        sources.append("insole")
        body_weight = math.ceil(spec.BODY_WEIGHT_N / feet[0].n_per_count - 1e-6)
    return Kernel(
        name="rusboost",
        sources=(*sources, "rusboost"),
        hop=hop,
        warmup=math.ceil(window / hop) - 1,
        features=tuple(_feature(name, entry, rate) for name, entry in entries.items()),
        constants={
            "WINDOW": window,
            "HALF": window // 2,
            "KEPT": window + 2,
            "AXES": len(axes),
            "FEET": len(feet),
            "FLOOR": spec.FLOOR_UNITS,
            "FREEZE_FIRST": spec.FREEZE_BINS[0],
            "FREEZE_LAST": spec.FREEZE_BINS[1],
            "TIE_PARTS": spec.TIE_PARTS,
            "TIE_POWER": spec.TIE_UNITS**2,
            "SWING_PARTS": spec.SWING_PARTS,
            "BODY_WEIGHT": body_weight,
            "REVERSAL_STEP": math.floor(spec.REVERSAL_MM_S / rate / CENTRE_MM + 1e-6),
            "DEVIATION_STEP": math.floor(spec.DEVIATION_MM_S / rate / CENTRE_MM + 1e-6),
        },
        tables=tables,
        feature_bits=32,
        wiring="kernels/rusboost.c.j2",
        context={
            "axes": axes,
            "feet": feet,
            "signals": [{"name": f"{s.sensor}_{s.name}", "lines": lines(s)} for s in signals],
        },
    )


def spectrum_tables(window: int) -> dict[str, Table]:
    """One turn of the waves, and the place in it for each bin and sample of the first quarter."""
    turn = np.exp(2j * np.pi * np.arange(window) / window) * 2 / window * 2**32
    quarter = np.arange(window // 4 + 1)
    return {
        "cosine_q32": Table("int32_t", np.rint(turn.real).astype(np.int64).tolist()),
        "sine_q32": Table("int32_t", np.rint(turn.imag).astype(np.int64).tolist()),
        "phases": Table("uint8_t", (np.outer(quarter, quarter) % window).ravel().tolist()),
    }


def _check_rate(rate_hz: float, trained_hz: float) -> None:
    if not RATES_HZ[0] <= rate_hz <= RATES_HZ[1]:
        raise InputError(
            f"rusboost has headroom from {RATES_HZ[0]} to {RATES_HZ[1]} Hz, not {rate_hz:g} Hz"
        )
    if abs(rate_hz / trained_hz - 1) > _RATE_TOLERANCE:
        raise InputError(
            f"rusboost's features depend on the rate, and this model was trained at "
            f"{trained_hz:g} Hz. Train it again with --rate {rate_hz:g}"
        )


def _entries(inputs: Inputs, settings: spec.Settings) -> dict[str, Entry]:
    bank = spec.bank(inputs, settings.insoles)
    for name in settings.features:
        if name not in bank or not name.islower():
            raise InputError(f"rusboost has no feature {name!r} for these sensors")
    if len(set(settings.features)) < len(settings.features):
        raise InputError("the rusboost settings name a feature twice")
    return {name: bank[name] for name in settings.features}


def _feet(inputs: Inputs, insoles: tuple[spec.Insole, ...], signals: list[Signal]) -> list[_Foot]:
    feet: list[_Foot] = []
    for insole in insoles:
        name, count = insole.sensor, len(insole.ml)
        if name not in _INSOLES or name in (foot.name for foot in feet):
            raise InputError(f"an insole is one of {', '.join(_INSOLES)}, once each; not {name}")
        at = [index for index, each in enumerate(inputs.channels) if each.sensor == name]
        if not len(at) == count == len(insole.ap) == at[-1] - at[0] + 1:
            raise InputError(f"{name} needs a place for each cell, and its cells side by side")
        sizes = {inputs.channels[index].per_count for index in at} | {f.n_per_count for f in feet}
        if len(sizes) > 1 or not 1e-4 <= min(sizes) <= 100:
            raise InputError("the insoles' cells need one size of count, of 0.0001 to 100 N")
        read = {signal.name[:2] for signal in signals if signal.sensor == name}
        feet.append(_Foot(name, at[0], count, min(sizes), tuple(sorted(read & {"ml", "ap"}))))
    return feet


def _foot_loading(signal: Signal, feet: list[_Foot], rate_hz: float) -> tuple[str, str]:
    index = next((at for at, foot in enumerate(feet) if foot.name == signal.sensor), None)
    if index is None:
        return "", ""
    order = _order(signal)
    size = feet[index].n_per_count if signal.kind == "force" else CENTRE_MM * rate_hz**order
    foot, ring = f"r->feet[{index}]", signal.name.partition("_")[0]
    return (
        f"fog_foot_window(&{foot}, {foot}.{ring}, fog_oldest(r), {order}U, x);",
        f"fog_rescale_window(x, {_gain(size / spec.UNITS[signal.kind])});",
    )


def _order(signal: Signal) -> int:
    return spec.ORDERS.index(signal.kind) if signal.kind in spec.ORDERS else 0


def _gain(factor: float) -> str:
    """The mantissa and the shift that fog_rescaled() takes."""
    mantissa, exponent = math.frexp(factor)
    if not -20 <= exponent <= 20:
        raise InputError("the sensor's counts are too coarse or too fine; check its range")
    return f"{round(mantissa * 2**30)}, {30 - exponent}U"


def _feature(name: str, entry: Entry, rate_hz: float) -> Feature:
    window = spec.window_samples(rate_hz)
    if entry.family == "weight":
        return Feature(name, 1, 0)
    if entry.family in spec.RUNS.values():
        unit = {"count": 1, "duration": 1 / rate_hz, "length": 1e-3}[entry.measure]
        return Feature(name, unit, 3 if entry.measure == "length" else 0.01, outliers=_JUMPS)
    if entry.measure == "dominant":
        return Feature(name, rate_hz / window, 0.01, outliers=_JUMPS)
    # Each sample is rounded, after the centre of pressure was; then each bin or coefficient is.
    unit = spec.UNITS[entry.signal.kind]
    order = _order(entry.signal)
    sample = 1 + (CENTRE_MM * (2 * rate_hz) ** order / unit if order else 0)
    bound = math.ceil(sample + 1 + (math.sqrt(window) / 2 if entry.family == "fft" else 1))
    if entry.measure in ("index", "cv"):
        return Feature(name, 2**-16, bound * 2**16 // spec.FLOOR_UNITS, bound / spec.FLOOR_UNITS)
    return Feature(name, unit, bound)
