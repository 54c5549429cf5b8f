"""One recording's episodes, wear, walking and strides, as totals and by the hour."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.detection.compiled import too_short
from fogsmith.detection.stream import Stream
from fogsmith.model.model import Model
from fogsmith.overview import gait
from fogsmith.overview.episodes import episodes
from fogsmith.overview.motion import motion
from fogsmith.overview.periods import NEVER, total_s, within_s, without
from fogsmith.overview.result import Episode, Hour, Periods, RecordingSummary, percent
from fogsmith.recordings.counts import to_counts
from fogsmith.recordings.intervals import intersect, union
from fogsmith.recordings.quality import signal_warnings
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.site import site_warnings

FEWEST_STRIDES = 5
_MUCH_UNDECIDED = 0.05


@dataclass(frozen=True, eq=False)
class Times:
    """Rows of [start, end). The episodes lie inside the walking, and that inside the time worn."""

    recorded: Floats
    worn: Floats
    not_worn: Floats
    walking: Floats | None
    frozen: Floats
    undecided_s: float


def times_of(recording: Recording, detector: Stream) -> Times:
    inputs = detector.model.detector.inputs
    segments = to_counts(recording, inputs)
    decisions = detector.decisions(segments)
    if not len(decisions.time_s):
        raise too_short(recording, inputs, detector.kernel)
    recorded = union(
        np.array([(s.start_s, s.start_s + len(s.counts) / s.rate_hz) for s in segments])
    )
    moved = motion(segments, recorded, inputs)
    worn = without(recorded, moved.not_worn)
    frozen = intersect(episodes(decisions, detector.model.cue.confirm), worn)
    walking = moved.walking
    if walking is not None:
        walking = intersect(union(np.concatenate([walking, frozen])), worn)
    undecided_s = total_s(recorded) - len(decisions.time_s) * decisions.step_s
    return Times(recorded, worn, moved.not_worn, walking, frozen, undecided_s)


def summarise(recording: Recording, detector: Stream, *, strides: bool = True) -> RecordingSummary:
    inputs = detector.model.detector.inputs
    # Both go through the whole signal, so a long recording gains by a second core.
    with ThreadPoolExecutor(1) as beside:
        wrong_site = beside.submit(site_warnings, recording, inputs.sensors)
        faults = beside.submit(signal_warnings, recording, inputs)
        times = times_of(recording, detector)
    hours_s = _hours_s(recording, times.recorded)
    steps = None
    if strides and times.walking is not None:
        steps = gait.strides(recording, without(times.walking, times.frozen), times.worn, hours_s)
    worn_s, frozen_s = total_s(times.worn), total_s(times.frozen)
    walking_s = None if times.walking is None else round(total_s(times.walking), 3)
    labelled = None
    if recording.episodes is not None and not recording.model_labelled:
        labelled = percent(total_s(intersect(recording.episodes, times.worn)), worn_s)
    length_m, steps_per_minute = _medians(steps)
    return RecordingSummary(
        duration_s=round(total_s(times.recorded), 3),
        not_worn_s=round(total_s(times.recorded) - worn_s, 3),
        walking_s=walking_s,
        frozen_s=round(frozen_s, 3),
        percent_time_frozen=percent(frozen_s, worn_s),
        percent_walking_frozen=percent(frozen_s, walking_s),
        episodes=tuple(
            Episode(recording.name, start, end, round(end - start, 3), recording.clock_at(start))
            for start, end in _periods(times.frozen)
        ),
        name=recording.name,
        first_s=recording.first_s,
        started=recording.clock_at(recording.first_s),
        simulated=recording.simulated,
        percent_time_labelled=labelled,
        strides=None if steps is None else len(steps),
        stride_length_m=length_m,
        steps_per_minute=steps_per_minute,
        recorded=_periods(times.recorded),
        not_worn=_periods(times.not_worn),
        walking=_periods(NEVER if times.walking is None else times.walking),
        hours=tuple(_hours(recording, times, steps, hours_s)),
        warnings=(
            *wrong_site.result(),
            *_warnings(recording, detector.model, times),
            *faults.result(),
        ),
    )


def _hours_s(recording: Recording, recorded: Floats) -> Floats:
    """The start of each hour that has a second or more of signal."""
    zero_s = recording.first_s
    if clock := recording.clock_at(zero_s):
        zero_s -= 60 * clock.minute + clock.second + clock.microsecond / 1e6
    bounds = ((recorded - zero_s) // 3600).astype(int).tolist()
    hours = sorted({hour for first, last in bounds for hour in range(first, last + 1)})
    starts = zero_s + 3600 * np.array(hours, dtype=float)
    amounts_s = within_s(recorded, starts, 3600)
    return np.asarray(starts[amounts_s >= min(1.0, amounts_s.max())])


def _hours(
    recording: Recording, times: Times, steps: Floats | None, hours_s: Floats
) -> Iterator[Hour]:
    walking = NEVER if times.walking is None else times.walking
    kinds = (times.recorded, times.not_worn, walking, times.frozen)
    amounts_s = np.round([within_s(rows, hours_s, 3600) for rows in kinds], 3).T.tolist()
    for start_s, amounts in zip(hours_s.tolist(), amounts_s, strict=True):
        recorded_s, not_worn_s, walking_s, frozen_s = amounts
        bounds = [start_s, start_s + 3600]
        first, past = np.searchsorted(times.frozen[:, 0], bounds).tolist()
        own = None if steps is None else steps[slice(*np.searchsorted(steps[:, 0], bounds))]
        # From the hour's middle, so that rounding cannot give 08:59:59.999.
        clock = recording.clock_at(start_s + 1800)
        yield Hour(
            round(start_s, 3),
            clock and clock.replace(minute=0, second=0, microsecond=0),
            recorded_s,
            not_worn_s,
            None if times.walking is None else walking_s,
            frozen_s,
            past - first,
            *_medians(own),
        )


def _medians(steps: Floats | None) -> tuple[float, float] | tuple[None, None]:
    if steps is None or len(steps) < FEWEST_STRIDES:
        return None, None
    _, length_m, steps_per_minute = np.median(steps, axis=0).tolist()
    return round(length_m, 3), round(steps_per_minute, 1)


def _warnings(recording: Recording, model: Model, times: Times) -> Iterator[str]:
    name = recording.name
    if not len(times.worn):
        yield f"{name}: the sensor lay still throughout, so it was not worn, or it is broken."
    elif times.walking is not None and not len(times.walking):
        yield f"{name}: there is no walking in it, so it says nothing about freezing."
    if recording.sha256 and any(recording.sha256 == each.sha256 for each in model.sources):
        yield f"{name}: the detector was trained on it, so it does better here than it will later."
    if (share := times.undecided_s / total_s(times.recorded)) > _MUCH_UNDECIDED:
        yield (
            f"{name}: the detector needs a moment at the start and after each gap. That takes "
            f"{share:.0%} of this recording, in which a freeze would be missed."
        )


def _periods(rows: Floats) -> Periods:
    return tuple((start, end) for start, end in np.round(rows, 3).tolist())
