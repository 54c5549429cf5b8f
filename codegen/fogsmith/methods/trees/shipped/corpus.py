"""Trains the shipped models and their siblings on three public studies."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from fogsmith.arrays import Ints
from fogsmith.detection.compiled import Compiled
from fogsmith.methods.trees.kernel import ACC_FEATURES
from fogsmith.methods.trees.settings import Settings
from fogsmith.methods.trees.shipped import Base, Catalogue
from fogsmith.recordings.read import read_recording
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.study import study_files
from fogsmith.training.boosting import Recipe, boost, steady_threshold
from fogsmith.training.examples import Examples, evened, examples_of, frozen_share
from fogsmith.training.job import Job
from fogsmith.training.recognition import Known, fingerprints

GROUPS = 8
RECIPE = Recipe(trees=50, tries=24, rate=0.3, damping=0.002)
ROWS_PER_STUDY = 30_000
# Daphnet alone has daily activity. Without a gyroscope, De Souza's turning on the spot is hard to
# tell from it, and more weight there would cost false cues everywhere else.
STUDY_WEIGHTS = {
    False: {"daphnet": 2.0, "desouza": 0.5, "oday": 1.0},
    True: {"daphnet": 1.0, "desouza": 1.0, "oday": 1.0},
}
CREDIT = (
    "The shipped model was trained on the recordings and labels of Bächlin et al. (2010), "
    "Ribeiro De Souza et al. (2022) and O'Day et al. (2022)."
)
_ACC = len(ACC_FEATURES)


@dataclass(frozen=True)
class Source:
    """One study."""

    patients: list[Known]
    examples: Examples
    groups: Ints
    """Of each example's patient."""


def read_studies(data: Path) -> dict[str, dict[str, list[Recording]]]:
    return {
        study: {
            patient: [read_recording(path) for path in paths]
            for patient, paths in study_files(data / study).items()
        }
        for study in STUDY_WEIGHTS[True]
    }


def source_of(study: Mapping[str, Sequence[Recording]]) -> Source:
    # Dealt out by time spent frozen, so that no sibling loses all of the heavy freezers.
    names = sorted(study, key=lambda name: frozen_share(study[name]))
    patients = [
        Known(
            format=study[name][0].format,
            patient=name,
            group=index % GROUPS,
            fingerprints=tuple(each for r in study[name] for each in fingerprints(r)),
        )
        for index, name in enumerate(names)
    ]
    recordings = [recording for name in names for recording in study[name]]
    extractor = Compiled.extracting("trees", Job().inputs(recordings, gyro=True), Settings())
    examples = examples_of(recordings, extractor, ROWS_PER_STUDY)
    owner = np.repeat(np.arange(len(names)), [len(study[n]) for n in names])[examples.recording]
    return Source(patients, evened(examples, owner), owner % GROUPS)


def train_base(sources: Mapping[str, Source], *, gyro: bool, left_out_group: int | None) -> Base:
    parts = []
    for study, share in STUDY_WEIGHTS[gyro].items():
        part = sources[study].examples[sources[study].groups != left_out_group]
        features = part.features if gyro else part.features[:, :_ACC]
        weight = part.weight * share / part.weight.sum()
        parts.append(replace(part, features=features, weight=weight))
    examples = Examples.joined(_with_rotation(parts) if gyro else parts)
    trees, scores = boost(examples, RECIPE)
    return Base(gyro, left_out_group, steady_threshold(scores, examples.frozen), trees)


def train_catalogue(sources: Mapping[str, Source]) -> Catalogue:
    bases = (
        train_base(sources, gyro=gyro, left_out_group=group)
        for gyro in (False, True)
        for group in (None, *range(GROUPS))
    )
    patients = (known for source in sources.values() for known in source.patients)
    return Catalogue(1, CREDIT, tuple(patients), tuple(bases))


def _with_rotation(parts: Sequence[Examples]) -> list[Examples]:
    """Estimates the gyroscope's features where a study has none, with a real residual added.

    Without Daphnet, the six-axis model would never meet standing about or moving round a room.
    """

    def design(features: Ints) -> Ints:
        return np.column_stack([features[:, :_ACC], np.ones(len(features), dtype=np.int64)])

    measured = np.concatenate([p.features for p in parts if p.features.shape[1] > _ACC])
    slopes = np.linalg.lstsq(design(measured), measured[:, _ACC:])[0]
    residuals = measured[:, _ACC:] - design(measured) @ slopes

    def completed(part: Examples) -> Examples:
        noise = np.random.default_rng(0).choice(residuals, len(part))
        estimate = np.rint(design(part.features) @ slopes + noise).astype(np.int64)
        return replace(part, features=np.column_stack([part.features, estimate]))

    return [part if part.features.shape[1] > _ACC else completed(part) for part in parts]
