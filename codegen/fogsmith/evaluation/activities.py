"""False cues by what the wearer was doing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from fogsmith.evaluation.result import Table
from fogsmith.evaluation.tally import Scored, events


def activity_tables(scored: Iterable[Scored]) -> Iterator[Table]:
    """One table, if any recording names its activities. A cue belongs to the one it began in."""
    sums: dict[str, list[tuple[float, float, float]]] = defaultdict(list)
    for each in scored:
        found, decisions = events(each), each.decisions
        starts_s = found.cues[found.false, 0]
        for start_s, end_s, name in each.recording.activities:
            during = (decisions.time_s >= start_s) & (decisions.time_s < end_s) & ~each.frozen
            cues = int(np.sum((starts_s >= start_s) & (starts_s < end_s)))
            on = np.sum(during & decisions.cue & found.far)
            sums[name].append((during.sum() * decisions.step_s, cues, on * decisions.step_s))
    totals = {name: np.sum(rows, axis=0).tolist() for name, rows in sorted(sums.items())}
    rows = tuple(
        {
            "activity": name,
            "minutes": round(seconds / 60, 1),
            "false_cues": round(cues),
            "false_cues_per_hour": 3600 * cues / seconds,
            "false_on_share": on_s / seconds,
        }
        for name, (seconds, cues, on_s) in totals.items()
        if seconds
    )
    if rows:
        yield Table("false_cues_by_activity", "False cues by activity", rows)
