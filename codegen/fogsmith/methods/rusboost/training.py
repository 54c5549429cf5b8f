"""Ranks the feature bank of Pardoel et al. (2021), and boosts trees on the best of it."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Annotated, Literal
from weakref import WeakKeyDictionary

import numpy as np
from msgspec import Meta

from fogsmith.arrays import Flags, Ints
from fogsmith.detection.compiled import Compiled
from fogsmith.evaluation.rejoin import rejoined
from fogsmith.evaluation.result import Table
from fogsmith.evaluation.tally import Scored
from fogsmith.methods.rusboost import ranking
from fogsmith.methods.rusboost.phases import Phase, case_table, lead_table, phases
from fogsmith.methods.rusboost.sensors import chosen_sensors, has_sensors, layout
from fogsmith.methods.rusboost.settings import WINDOW_S, Insole, Settings, bank
from fogsmith.model.detector import Detector
from fogsmith.model.inputs import Data, Inputs
from fogsmith.model.trees import Node, Split, Trees
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import Fit, Job, five_levels, labelled, require_both_classes
from fogsmith.training.rus import UNANIMOUS, rusboost
from fogsmith.training.trials import Tested

METHOD = "rusboost"

# Folds see each recording many times.
_WINDOWS: WeakKeyDictionary[Recording, dict[Compiled, tuple[Ints, Flags]]] = WeakKeyDictionary()


class Options(Data, frozen=True):
    """Ranking, features, trees and splits default to those of the paper's best IMU model."""

    sensors: str = ""
    ranking: Literal["mrmr", "relieff"] = "mrmr"
    features: Annotated[int, Meta(ge=1, le=4096)] = 25
    trees: Annotated[int, Meta(ge=1, le=100)] = 100
    splits: Annotated[int, Meta(ge=1, le=10)] = 5
    learning_rate: Annotated[float, Meta(ge=0.001, le=1)] = 0.1
    smoothing: Annotated[int, Meta(ge=0, le=15)] = 0
    cell_n_per_count: Annotated[float, Meta(ge=1e-4, le=100)] | None = None


def fit(recordings: Sequence[Recording], job: Job) -> Fit:
    options = job.options_as(Options)
    recordings = labelled(recordings, job.method)
    sensors = chosen_sensors(recordings, job, options.sensors)
    used = [recording for recording in recordings if has_sensors(recording, sensors)]
    inputs, insoles = layout(used, job, sensors, options.cell_n_per_count)
    features, target, patients = windows(used, inputs, insoles)
    require_both_classes(target, used, job.method)
    rank = ranking.mrmr if options.ranking == "mrmr" else ranking.relieff
    best = rank(features, target, options.features)
    trees = rusboost(
        features[:, best],
        target,
        trees=options.trees,
        splits=options.splits,
        learning_rate=options.learning_rate,
        patients=None if job.personal else patients,
    )
    names = list(bank(inputs, insoles))
    detector = trimmed(inputs, insoles, [names[at] for at in best], trees, options.smoothing)
    read = ", ".join(detector.inputs.sensors).replace("_", " ")
    warnings = [
        f"{recording.name} was not learned from, because it lacks a sensor that the others have."
        for recording in recordings
        if recording not in used
    ]
    if any(sensor.endswith("insole") for sensor in detector.inputs.sensors):
        warnings.append("How well insole features find freezes in patients is unmeasured.")
    return Fit(
        detector=detector,
        thresholds=five_levels(0, UNANIMOUS // 10),
        notes=(
            f"The detector reads {len(detector.settings['features'])} of {len(names)} features, "
            f"from: {read}. Each sensor must be worn the same way round as in the recording.",
            "It also learned the 2 s before each freeze, so that the cue may come early.",
        ),
        warnings=tuple(warnings),
    )


def windows(
    recordings: Sequence[Recording], inputs: Inputs, insoles: tuple[Insole, ...]
) -> tuple[Ints, Flags, Ints]:
    """For each window: the whole bank from the C, whether it is Total-FOG, and its patient."""
    extractor = bank_extractor(inputs, insoles)
    for recording in recordings:
        known = _WINDOWS.setdefault(recording, {})
        if extractor not in known:
            rows = extractor.features(recording)
            target = phases(recording, rows.time_s, WINDOW_S) != Phase.NO_FOG
            known[extractor] = rows.values.astype(np.int32), target
    values, targets = zip(*(_WINDOWS[each][extractor] for each in recordings), strict=True)
    _, numbers = np.unique([each.patient for each in recordings], return_inverse=True)
    patients = np.repeat(numbers, [len(target) for target in targets])
    return np.concatenate(values), np.concatenate(targets), patients


@lru_cache(maxsize=16)
def bank_extractor(inputs: Inputs, insoles: tuple[Insole, ...]) -> Compiled:
    settings = Settings(inputs.rate_hz, tuple(bank(inputs, insoles)), insoles)
    return Compiled.extracting(METHOD, inputs, settings)


def trimmed(
    inputs: Inputs, insoles: tuple[Insole, ...], names: Sequence[str], trees: Trees, smoothing: int
) -> Detector:
    """With only the features that the trees read, and only the channels that those need."""
    read = sorted({split.feature for split in trees.splits()}) or [0]
    features = tuple(names[index] for index in read)
    entries = bank(inputs, insoles)
    signals = {(entries[name].signal.sensor, entries[name].signal.name) for name in features}
    channels = [each for each in inputs.channels if (each.sensor, each.name) in signals]
    if len(channels) < len(signals):
        # The swing rule weighs each foot against both.
        channels += [each for each in inputs.channels if each.unit == "N"]
    else:
        insoles = ()

    def renumbered(node: Node) -> Node:
        if not isinstance(node, Split):
            return node
        low, high = renumbered(node.low), renumbered(node.high)
        return Split(read.index(node.feature), node.threshold, low, high)

    return Detector.of(
        METHOD,
        Inputs(inputs.rate_hz, tuple(channels)),
        Settings(inputs.rate_hz, features, insoles),
        Trees(trees.bias, tuple(map(renumbered, trees.trees))),
        smoothing,
    )


def tables(tested: Sequence[Tested]) -> Iterable[Table]:
    parts: dict[str, list[Scored]] = {}
    for each in tested:
        parts.setdefault(each.patient, []).extend(each.scored)
    patients = {patient: rejoined(scored) for patient, scored in parts.items()}
    return [table for table in (case_table(patients, WINDOW_S), lead_table(patients)) if table.rows]
