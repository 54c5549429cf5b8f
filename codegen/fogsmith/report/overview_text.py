"""A summary as it is printed."""

from collections.abc import Iterator, Sequence

from fogsmith.overview.result import RecordingSummary, Summary
from fogsmith.report import words
from fogsmith.report.overview_words import days, figures, when

MOST_LISTED, LONGEST_LISTED = 40, 10
MOST_SIDE_BY_SIDE = 3


def summary_text(summary: Summary) -> str:
    lines = []
    for first in range(0, len(summary.recordings), MOST_SIDE_BY_SIDE):
        group = summary.recordings[first : first + MOST_SIDE_BY_SIDE]
        rows = [[name, *cells] for name, cells in figures(group).items()]
        lines += [*_table([["", *(words.printable(each.name) for each in group)], *rows]), ""]
    for each in summary.recordings:
        lines += [*_days(each), *_episodes(each)]
    if any(each.simulated for each in summary.recordings):
        lines.append("These signals are simulated. The figures say nothing about real patients.")
    lines.append(
        f"These are a detector's findings (model {summary.model_id}, level {summary.level}). "
        "No person has confirmed them."
    )
    return "\n".join(lines).replace("\N{NO-BREAK SPACE}", " ").replace(words.NONE, "-") + "\n"


def _days(found: RecordingSummary) -> Iterator[str]:
    rows = [
        [
            day.name,
            words.duration(day.worn_s),
            f"{day.episodes:,}",
            words.duration(day.total("frozen_s")),
            words.fine_percent(day.percent_time_frozen),
            words.fine_percent(day.percent_walking_frozen),
        ]
        for day in days(found)
    ]
    if len(rows) > 1:
        yield f"{words.printable(found.name)}, by the day:"
        yield from _table([["", "Worn", "Episodes", "Frozen", "Of worn", "Of walking"], *rows])
        yield ""


def _episodes(found: RecordingSummary) -> Iterator[str]:
    listed, title = list(found.episodes), "each episode"
    if len(listed) > MOST_LISTED:
        listed = found.longest[:LONGEST_LISTED]
        title = f"the {LONGEST_LISTED} longest episodes (-o FILE.csv lists them all)"
    if listed:
        yield f"{words.printable(found.name)}, {title}:"
        rows = [[when(each, found), words.seconds(each.duration_s)] for each in listed]
        yield from _table([["Start", "Length"], *rows])
        yield ""


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    first, *others = (max(map(len, column)) for column in zip(*rows, strict=True))
    for name, *cells in rows:
        yield "   ".join([name.ljust(first), *map(str.rjust, cells, others)])
