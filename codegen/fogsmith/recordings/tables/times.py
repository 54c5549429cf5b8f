"""Which columns tell the time, and from them each row's seconds and the real time of day."""

from datetime import UTC, datetime, timedelta
from functools import cache

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.recordings import units
from fogsmith.recordings.limits import MENDED_S
from fogsmith.recordings.source import Source
from fogsmith.recordings.spill import spilled
from fogsmith.recordings.tables import cells
from fogsmith.recordings.tables.clock import UNIX_S, to_seconds, unwrap
from fogsmith.recordings.tables.columns import Columns
from fogsmith.recordings.tables.headers import is_named_time
from fogsmith.recordings.tables.layout import Layout
from fogsmith.recordings.tables.stamps import day_starts_s, typed_seconds, zone_of
from fogsmith.recordings.tables.table import Table

EPOCH = datetime(1970, 1, 1)
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)


def time_columns(layout: Layout, columns: Columns, notes: list[str]) -> list[int]:
    """The column that best tells the time: several only if signals have their own before them."""

    @cache
    def rank(at: int) -> tuple[bool, ...]:
        seen, steps = layout.column(at), np.diff(layout.numbers(at))
        is_steady = bool(min(np.sum(steps > 0), np.sum(steps < 0)) <= len(steps) / 4)
        is_fine = 2 * len(set(seen)) > len(seen)
        # A clock that shows only whole seconds still tells the rate, which a counter cannot.
        return is_steady, columns.meanings[at].role == "time", is_fine, layout.is_numeric(at)

    def is_usable(at: int) -> bool:
        seen, steps = layout.column(at), np.diff(layout.numbers(at))
        if (meaning := columns.meanings[at]).role == "sample" and len(steps):
            # A number that often stays or skips counts packets, unless it is named for samples.
            is_uneven = np.mean(steps != np.median(steps)) > 0.3 and "sample" not in meaning.words
            if np.mean(steps == 0) > 0.5 or (is_uneven and np.median(steps) <= 2):
                return False
        return 2 * sum(cells.is_number(cell) or cells.is_clock(cell) for cell in seen) > len(seen)

    found = [at for at in columns.having("time", "sample") if is_usable(at)]
    if not found:
        found = [at for at in columns.having("", "date") if is_usable(at)]
        found = [at for at in found if not layout.is_numeric(at)]
    for at in [] if found else columns.having("packet", "sample"):
        notes.append(
            f"{layout.label(at)} is no clock; if it counts samples, give --columns sample={at + 1}"
        )
    found = [at for at in found if rank(at) == max(map(rank, found))]
    found.sort(key=lambda at: (is_named_time(columns.meanings[at]), at))
    firsts = sorted(signal.columns[0] for signal in columns.signals)
    before = {int(np.searchsorted(firsts, at)): at for at in found}
    return sorted(at for signal, at in before.items() if signal < len(firsts)) or found[-1:]


class Times:
    """Reads the table, with the time columns beside the wanted ones."""

    def __init__(
        self,
        source: Source,
        columns: Columns,
        numbers: list[int],
        texts: list[int],
        unit: str | None,
        rate_hz: float | None,
    ) -> None:
        layout, notes = source.layout, source.notes
        clocks = time_columns(layout, columns, notes)
        dates = [at for at in columns.having("date") if at not in clocks][:1]
        counted = [at for at in clocks if layout.is_numeric(at)]
        written = [at for at in clocks if at not in counted]
        counters = [at for at in columns.having("sample") if layout.steps_by(at, 1)]
        counters = [at for at in counters if at not in clocks and len(clocks) == 1][:1]
        if not clocks:
            counters = [at for at in columns.having("packet") if layout.steps_by(at, 1)][:1]
        self.table: Table = source.table([*numbers, *counted, *counters], [*texts, *dates], written)
        self.counter = self.table.numbers(counters[0])[:, 0] if counters else None
        """Each row's sample number, where the table has one beside its time."""
        self.stamps_s: dict[int, Floats] = {}
        """By column, with NaN where a row has no time."""
        self.zero: datetime | None = None
        """The real time at which the first of these clocks reads zero."""
        is_daytime = any(_is_time_of_day(layout.column(at)[0]) for at in written)
        self.other_zero_s = 0.0 if is_daytime else None
        """What it reads at the zero of the time of day, or of the device's own clock."""
        for at in clocks[::-1]:
            stamps = self.stamps_s[at] = spilled(self.table.numbers(at)[:, 0])
            if at in written:
                self._add_days(at, dates)
            if len(clocks) == 1 and 3 * len(layout.column(at)) < 2 * len(layout.sample):
                _stamp_whole_packets(stamps)
            if at in written:
                # A logger may write the first day's date on every row, so a dated clock wraps too.
                unwrap(stamps, True, notes)
                zero = EPOCH.replace(tzinfo=zone_of(layout.column(at)[0]))
                zero += zero.utcoffset() or timedelta()
            else:
                meaning, where = columns.meanings[at], f"{source.name}, {layout.label(at)}"
                own = units.RAW if meaning.role == "sample" and not unit else meaning.unit
                own = to_seconds(where, unwrap(stamps, False, notes), own, unit, rate_hz, notes)
                zero = _SPREADSHEET_EPOCH if own == "d" else EPOCH.replace(tzinfo=UTC)
            self.zero = zero if UNIX_S[0] < np.fmax.reduce(stamps) < UNIX_S[1] else None
        if not clocks:
            self._count_rows(source, columns, rate_hz)
        if self.zero is None and not source.only:
            self._read_other_clocks(layout, columns)

    def before(self, at: int) -> Floats:
        """The times of the signal in this column."""
        earlier = (clock for clock in self.stamps_s if clock < at)
        return self.stamps_s[max(earlier, default=min(self.stamps_s))]

    def _add_days(self, at: int, date_columns: list[int]) -> None:
        days, dates = self.table.words(at)
        if date_columns and not any(dates):
            days, dates = self.table.words(date_columns[0])
        if not np.isnan(starts_s := day_starts_s(dates)).all():
            self.stamps_s[at] += starts_s[days]

    def _count_rows(self, source: Source, columns: Columns, rate_hz: float | None) -> None:
        if rate_hz is None:
            seen = [cell for at in columns.having("time") for cell in source.layout.column(at)[:1]]
            raise InputError(
                f"{source.name}: has no time column and gives no rate"
                f"{f' ({cells.listed(seen)} is not a time)' if seen else ''}. "
                "State it with --file-rate HZ, or name the column with --columns time=NAME"
            )
        # Other packets may take numbers too, so only a long jump shows that samples were lost.
        steps = np.ones(self.table.rows - 1) if self.counter is None else np.diff(self.counter)
        steps = np.where(steps > max(MENDED_S * rate_hz, 16), steps, 1)
        self.stamps_s[0], self.counter = np.r_[0, np.cumsum(steps)] / rate_hz, None

    def _read_other_clocks(self, layout: Layout, columns: Columns) -> None:
        """A table that counts from its start may also have Unix time, or another clock."""
        sample, dates = layout.sample[: self.table.rows], columns.having("date")
        own_s = self.before(0)[: len(sample)]
        for at in sorted(set(columns.having("time", "date")) - set(self.stamps_s)):
            dated = [f"{row[dates[0]]} {row[at]}" if dates else "" for row in sample]
            seen = dated if typed_seconds(dated[0]) and at != dates[0] else [r[at] for r in sample]
            real = np.array([typed_seconds(cell) or np.nan for cell in seen])
            zone = UTC if layout.is_numeric(at) else zone_of(seen[0])
            for scale in (1, 1e3, 1e6, 1e9):
                # The real time is often the computer's, which is late but never early.
                zero_s = np.fmin.reduce(ahead_s := real / scale - own_s)
                if UNIX_S[0] < zero_s < UNIX_S[1] and np.fmax.reduce(ahead_s) - zero_s < 100:
                    zero = datetime.fromtimestamp(round(zero_s, 4), zone or UTC)
                    self.zero = zero.replace(tzinfo=zone)
                    return
                keeps_pace = np.ptp(ahead_s) < np.ptp(own_s) / 10 and zero_s > 60 > own_s[0]
                if keeps_pace or (scale == 1 and _is_time_of_day(seen[0])):
                    self.other_zero_s = -float(zero_s)


def _stamp_whole_packets(stamps: Floats) -> None:
    """A logger may stamp only the first row of each."""
    stamped = np.where(np.isnan(stamps), 0, np.arange(len(stamps)))
    stamps[:] = stamps[np.maximum.accumulate(stamped)]


def _is_time_of_day(cell: str) -> bool:
    """A stopwatch's time is written alike, but starts at zero."""
    return cell.count(":") >= 2 and (typed_seconds(cell) or 0) > 60
