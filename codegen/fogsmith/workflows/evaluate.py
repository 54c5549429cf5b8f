"""`fogsmith evaluate`."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median

from fogsmith.errors import InputError
from fogsmith.evaluation.activities import activity_tables
from fogsmith.evaluation.cohort import Cohort
from fogsmith.evaluation.result import NO_SPLIT, Evaluation, LeftOut
from fogsmith.evaluation.splits import SPLITS
from fogsmith.evaluation.tally import Scored
from fogsmith.methods import method_named
from fogsmith.model.inputs import Imu
from fogsmith.model.model import Model
from fogsmith.output import StrPath, refuse_overwrite, write_folder
from fogsmith.parallel import worker_count
from fogsmith.progress import Progress, silent
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.quality import signal_warnings
from fogsmith.training.options import TrainOptions
from fogsmith.training.trials import Tested
from fogsmith.workflows.judging import cross_validated, judged
from fogsmith.workflows.models import load_model
from fogsmith.workflows.patients import StudySource, patients_of, read_labelled
from fogsmith.workflows.recordings import chosen_site

SHIPPED = "shipped"


def evaluate(
    study: StudySource,
    output: StrPath | None = None,
    *,
    method: str | None = None,
    split: str | None = None,
    model: StrPath | Model | None = None,
    options: TrainOptions | None = None,
    reading: ReadOptions | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
) -> Evaluation:
    """Cross-validates a method over a study's folder, or over each patient's recordings by ID.

    `split` is `subject` (the default), `time` or `kfold`. With a `model`, or the word `shipped`,
    nothing is trained: that model is judged, at its own level unless there are `options`.
    `output` is a folder for the JSON and the plots.
    """
    finished = None if model is None or model == SHIPPED else load_model(model)
    options = options or (TrainOptions(level=finished.level) if finished else TrainOptions())
    _check(method, split, model, finished, options)
    workers = worker_count(jobs)
    if output is not None and Path(output).is_file():
        raise InputError(f"{output}: is a file; the output is a folder")
    read, left_out = read_labelled(patients_of(study, reading, progress), reading, progress)
    _require(read, left_out)
    recordings = [recording for own in read.values() for recording in own]
    job = options.job(method, chosen_site(recordings, reading), silent)
    if model is None:
        split = split or "subject"
        tested = cross_validated(read, split, job, options.level, workers, progress, left_out)
    else:
        split, tested = NO_SPLIT, judged(read, finished, job, options.level, progress, left_out)
    _require(tested, left_out)

    scored: dict[str, list[Scored]] = {}
    for each in tested:
        scored.setdefault(each.patient, []).extend(each.scored)
    cohort, used = Cohort(scored), tested[0].model.detector.method
    parts = [part for each in tested for part in each.scored]
    evaluation = Evaluation(
        method=used,
        split=split,
        level=options.level,
        simulated=any(part.recording.simulated for part in parts),
        totals=cohort.totals(cohort.everyone),
        pooled=cohort.figures(cohort.everyone),
        pooled_intervals=cohort.intervals(cohort.figures),
        mean_per_patient=cohort.typical(cohort.everyone),
        mean_per_patient_intervals=cohort.intervals(cohort.typical),
        median_per_patient=cohort.typical(cohort.everyone, median),
        patients=cohort.patients(),
        tables=(*method_named(used).tables(tested), *activity_tables(parts)),
        left_out=tuple(left_out),
        warnings=tuple(dict.fromkeys(_warnings(tested))),
    )
    if output is not None:
        from fogsmith.report.curves import curve_plots

        files = {"evaluation.json": evaluation.to_json().encode()} | curve_plots(evaluation, cohort)
        for name in files:
            refuse_overwrite(Path(output, name), [*recordings, model])
        write_folder(output, files, owned=files)
    return evaluation


def _check(
    method: str | None,
    split: str | None,
    model: object,
    finished: Model | None,
    options: TrainOptions,
) -> None:
    if method is not None:
        method_named(method)
    if split is not None and split not in SPLITS:
        raise InputError(f"unknown split {split!r}; choose from {', '.join(SPLITS)}")
    if model is not None and (split or options.method_options):
        raise InputError("--model judges a model with no training, so omit --split and --option")
    if finished and (method or not options.gyro or options.imu != Imu()):
        raise InputError(
            "a finished model has its own method and sensor, so omit --method, --no-gyro and the "
            "IMU's rate and ranges"
        )


def _warnings(tested: Sequence[Tested]) -> Iterator[str]:
    for each in tested:
        trained_on = {source.sha256 for source in each.model.sources if source.sha256}
        for recording in (part.recording for part in each.scored):
            found = signal_warnings(recording, each.model.detector.inputs)
            if recording.sha256 in trained_on:
                found.append(f"{recording.name} trained this model, so its figures flatter.")
            if recording.model_labelled:
                found.append(f"{recording.name} is model-labelled, so its figures mean nothing.")
            yield from (f"{each.patient}: {warning}" for warning in found)


def _require(something: object, left_out: Sequence[LeftOut]) -> None:
    if not something:
        raise InputError(f"no patient could be evaluated. {left_out[-1].reason}")
