"""An evaluation as text for a terminal."""

from collections.abc import Iterator, Sequence

from fogsmith.evaluation.cohort import LEAST_PATIENTS
from fogsmith.evaluation.result import NO_SPLIT, Evaluation, Figures, Table, Totals
from fogsmith.report.words import printable

_SPLITS = {
    NO_SPLIT: "a finished model, judged as it is",
    "subject": "each patient tested with a detector trained on the others",
    "time": "each patient's second half tested with a detector trained on the first",
    "kfold": "each of a patient's five blocks tested with a detector trained on the other four",
}
# A figure's key, its name, its column heading in the table of patients, and its format.
_FIGURES = (
    ("auroc", "AUROC", "AUROC", "{:.3f}"),
    ("average_precision", "Average precision", "", "{:.3f}"),
    ("mcc", "MCC", "MCC", "{:.3f}"),
    ("sensitivity", "Sensitivity", "Sens", "{:.1%}"),
    ("specificity", "Specificity", "Spec", "{:.1%}"),
    ("precision", "Precision", "Prec", "{:.1%}"),
    ("caught_share", "Episodes caught", "", "{:.1%}"),
    ("false_cues_per_hour", "False cues an hour", "False/h", "{:.1f}"),
    ("false_on_share", "False-on share", "False-on", "{:.1%}"),
    ("median_latency_s", "Median latency", "Latency", "{:.2f} s"),
    ("percent_frozen_labelled", "Time frozen, labelled", "Frozen", "{:.1f}%"),
    ("percent_frozen_detected", "Time frozen, detected", "Detected", "{:.1f}%"),
    ("percent_frozen_icc", "Time frozen, ICC(2,1)", "", "{:.2f}"),
)


def evaluation_text(evaluation: Evaluation) -> str:
    return "\n".join(_lines(evaluation)) + "\n"


def _lines(evaluation: Evaluation) -> Iterator[str]:
    yield f"{evaluation.method}, level {evaluation.level}: {_SPLITS[evaluation.split]}."
    yield "From the compiled C, with no tolerance."
    if evaluation.simulated:
        yield "These patients are simulated. The figures say nothing about real patients."
    yield ""
    yield from _aligned(
        [
            ["Patient", "Min", "Caught", *(heading for _, _, heading, _ in _FIGURES if heading)],
            *(_patient_row(p.patient, p.totals, p.figures) for p in evaluation.patients),
            _patient_row("Pooled", evaluation.totals, evaluation.pooled),
        ]
    )
    yield ""
    heading = ["", "Pooled", "95% interval", "Mean patient", "95% interval", "Median patient"]
    yield from _aligned(
        [heading, *(_figure_row(evaluation, key, name, form) for key, name, _, form in _FIGURES)]
    )
    yield ""
    yield from _notes(evaluation)
    for table in evaluation.tables:
        yield from ("", *_method_table(table))
    if evaluation.left_out or evaluation.warnings:
        yield ""
    for each in evaluation.left_out:
        reason = each.reason.removeprefix(f"{each.part}: ")
        yield printable(f"Left out: {each.patient}, {each.part}: {reason}")
    yield from (printable(f"Warning: {warning}") for warning in evaluation.warnings)


def _patient_row(name: str, totals: Totals, figures: Figures) -> list[str]:
    cells = [_cell(form, getattr(figures, key)) for key, _, heading, form in _FIGURES if heading]
    minutes, caught = f"{totals.duration_s / 60:.1f}", f"{totals.caught}/{totals.episodes}"
    return [printable(name), minutes, caught, *cells]


def _figure_row(evaluation: Evaluation, key: str, name: str, form: str) -> list[str]:
    def spread(interval: tuple[float, float] | None) -> str:
        return " to ".join(map(form.format, interval)) if interval else "-"

    return [
        name,
        _cell(form, getattr(evaluation.pooled, key)),
        spread(evaluation.pooled_intervals[key]),
        _cell(form, getattr(evaluation.mean_per_patient, key)),
        spread(evaluation.mean_per_patient_intervals[key]),
        _cell(form, getattr(evaluation.median_per_patient, key)),
    ]


def _notes(evaluation: Evaluation) -> Iterator[str]:
    totals, pooled, count = evaluation.totals, evaluation.pooled, len(evaluation.patients)
    if count < LEAST_PATIENTS:
        yield f"Intervals need at least {LEAST_PATIENTS} patients."
    else:
        yield f"Intervals come from resampling the {count} patients. A dash has nothing to rest on."
    if totals.timed or totals.already_on:
        yield (
            f"Latency is over {totals.timed} episodes. "
            f"In {totals.already_on} more, the cue was already on 2 s before onset."
        )
    if coarse := totals.caught - totals.timed - totals.already_on:
        yield f"{coarse} caught episodes have labels too coarse to give a latency."
    yield (
        "For comparison only, with Bächlin's 2 s tolerance: "
        f"sensitivity {_cell('{:.1%}', pooled.sensitivity_2s_tolerance)}, "
        f"specificity {_cell('{:.1%}', pooled.specificity_2s_tolerance)}."
    )


def _method_table(table: Table) -> Iterator[str]:
    yield table.title
    if table.rows:
        heading = [key.replace("_", " ") for key in table.rows[0]]
        body = [
            [_cell("{:.3f}" if isinstance(v, float) else "{}", v) for v in row.values()]
            for row in table.rows
        ]
        yield from _aligned([heading, *body])
    if table.note:
        yield table.note


def _cell(form: str, value: object) -> str:
    return "-" if value is None else printable(form.format(value))


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    for name, *cells in rows:
        yield "  ".join([name.ljust(first), *map(str.rjust, cells, widths)])
