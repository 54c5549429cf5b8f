"""A table's time column, whatever it counts in, as rising seconds."""

import re
from collections.abc import Sequence

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.recordings import limits, units
from fogsmith.recordings.tables.stamps import DAY_S

# Units are 1000 apart, so only one of them can give a rate in this range.
_USUAL_HZ = (15.0, 1100.0)
UNIX_S = (6e8, 4.2e9)
_SPREADSHEET_DAYS = (30_000, 70_000)
_COUNTER_ENDS = sorted(
    {scale * 2.0**bits for bits in (8, 10, 12, 15, 16, 24, 31, 32) for scale in (1, 1e-3, 1e-6)}
    | {10.0**digits for digits in range(2, 11)}
    | {DAY_S, DAY_S * 1e3, 60_000.0}
)
_CLOCK_ENDS = (60.0, 3600.0, DAY_S / 2, DAY_S)


def stated_rate_hz(preamble: Sequence[str]) -> float | None:
    """A rate that the lines above the header give, as in `fs=100` or `Update Rate: 100.0Hz`."""
    words = r"fs|odr|(?:sampl\w{1,3}|update|output|data)[ _]?(?:rate|freq\w{0,5})|^\W{0,4}rate"
    pattern = (
        rf"(?i)(?<![a-z])(?:{words})[ _(\[]{{0,2}}(?:hz)?\W{{0,6}}?(\d{{1,5}}(?:[.,]\d+)?) ?(k?)"
    )
    for line in preamble:
        if match := re.search(pattern, line[:300]):
            rate_hz = float(match[1].replace(",", ".")) * (1000 if match[2] else 1)
            if limits.SLOWEST_HZ <= rate_hz <= limits.FASTEST_HZ:
                return rate_hz
    return None


def unwrap(stamps: Floats, is_clock: bool, notes: list[str]) -> Floats:
    """Undoes a counter's overflow or a clock's midnight, in place."""
    rows = np.isfinite(stamps)
    if rows.sum() < 3 or (stamps[1:] >= stamps[:-1]).all():
        return stamps
    known = stamps[rows]
    steps, extent = np.diff(known), float(np.ptp(known))
    falls = steps < -min(extent, DAY_S if is_clock else np.inf) / 2
    back = np.flatnonzero(falls)
    if not len(back) or not (steps > 0).any():
        return stamps
    step = float(np.median(steps[steps > 0]))
    for end in _CLOCK_ENDS if is_clock else _COUNTER_ENDS:
        across = steps[back] + end
        # A clock that merely restarts is unlikely to do so this near a round number.
        slack = end / 2 if is_clock and end == DAY_S else max(5 * step, min(end / 100, 1000 * step))
        if (end >= extent or is_clock) and across.min() >= 0 and np.median(across) <= slack:
            turns = np.zeros(len(known))
            turns[back + 1] = end
            # Beside a lone wild stamp there is a rise for the fall, and no wrap.
            turns[1:][(steps > extent / 2) & (np.roll(falls, 1) | np.roll(falls, -1))] -= end
            if turns.sum() > 0:
                stamps[rows] = known + np.cumsum(turns)
                notes.append(f"the clock wraps round at {end:.12g}; counted on")
            break
    return stamps


def to_seconds(
    where: str,
    stamps: Floats,
    unit: str | None,
    stated_unit: str | None,
    rate_hz: float | None,
    notes: list[str],
) -> str:
    """Scales `stamps` in place, and gives the unit that they were in.

    `unit` is the header's claim, which the rate must bear out. `where` names the column too.
    """
    known = stamps[:200_000][np.isfinite(stamps[:200_000])]
    steps = np.abs(np.diff(known))
    if not steps.any():
        raise InputError(
            f"{where}: the time never advances. "
            "Name another column with --columns time=NAME, or ignore it and give --file-rate"
        )
    # The mean copes with repeated stamps; leaving out the long steps copes with gaps.
    step = float(steps[steps <= 10 * np.quantile(steps[steps > 0], 0.9, method="lower")].mean())
    # Inside a burst the steps are too short, which only a longer stretch shows.
    lag = min(len(known) // 10 + 1, 1000)
    step = max(step, float(np.quantile(np.abs(known[lag:] - known[:-lag]), 0.25)) / lag / 2)
    size = abs(float(np.median(known)))
    counts = bool(np.median(steps) == 1 and (known == np.rint(known)).all())
    if stated_unit:
        unit, scale = stated_unit, units.scale("time", stated_unit)
    elif unit in units.TIME and not (counts and rate_hz and units.TIME[unit] * rate_hz > 2):
        scale = units.TIME[unit]
    elif unit == units.RAW or (counts and not UNIX_S[0] < size / 1000 < UNIX_S[1]):
        if rate_hz is None:
            raise InputError(
                f"{where}: counts samples or ticks, and the file gives no rate. State it with "
                "--file-rate HZ (or --time-unit ms, if these are milliseconds)"
            )
        ticks = 1.0 if counts else float(np.median(steps[steps > 0]))
        stamps -= known[0]
        stamps /= ticks * rate_hz
        return units.RAW
    else:
        unit = _likely_unit(step, size, rate_hz)
        if unit is None:
            raise InputError(
                f"{where}: steps of {step:.4g} give no usual sample rate in s, ms, us or ns. "
                "State the unit with --time-unit, as in ms or 32768/s"
            )
        scale = units.TIME[unit]
        if unit != "s":
            notes.append(f"the time has no unit; took it as {unit}, the only one that fits")
    likely = _likely_unit(step, size, rate_hz)
    remedy = "--file-rate HZ" if counts else f"--time-unit {likely or 'UNIT'}"
    remedy = f"If the time is in another unit, state {remedy}"
    limits.check_rate(f"{where}, read as {unit}", 1 / (step * scale), remedy)
    # Dividing by a whole number rounds as the decimal seconds would have been rounded.
    stamps /= float(f"{1 / scale:.15g}")
    return unit or ""


def _likely_unit(step: float, size: float, rate_hz: float | None) -> str | None:
    low, high = (rate_hz / 2, rate_hz * 2) if rate_hz else _USUAL_HZ
    if step < 1e-6 and _SPREADSHEET_DAYS[0] < size < _SPREADSHEET_DAYS[1]:
        return "d"
    for unit in ("s", "ms", "us", "ns"):
        scale = units.TIME[unit]
        is_unix = UNIX_S[0] < size * scale < UNIX_S[1] and step * scale < 1 / limits.SLOWEST_HZ
        if is_unix or low <= 1 / (step * scale) <= high:
            return unit
    return None
