"""The training windows, and folds of them on which the search and the levels are tested."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from fogsmith.arrays import Flags, Floats, Ints
from fogsmith.evaluation.splits import training_folds
from fogsmith.methods.rusboost.settings import WINDOW_S
from fogsmith.recordings.recording import Recording

FOLDS = 3
NO_FOLD = -1


@dataclass(frozen=True, eq=False)
class Labelled:
    """One recording's windows."""

    end_s: Floats
    features: Ints
    target: Flags


@dataclass(frozen=True, eq=False)
class Windows:
    """A row per window."""

    features: Ints
    target: Flags
    patient: Ints
    """Numbered from 0."""
    fold: Ints
    """NO_FOLD where the window spans a cut."""

    @classmethod
    def of(
        cls, recordings: Sequence[Recording], parts: Sequence[Labelled], *, personal: bool
    ) -> Self:
        """One patient's folds are blocks of time, and otherwise they are of whole patients."""
        folds = training_folds(recordings, FOLDS, by_patient=not personal)
        names = ["" if personal else recording.patient for recording in recordings]
        patients = np.unique(names, return_inverse=True)[1]
        pairs = zip(recordings, parts, strict=True)
        return cls(
            features=np.concatenate([part.features for part in parts]),
            target=np.concatenate([part.target for part in parts]),
            patient=np.repeat(patients, [len(part.target) for part in parts]),
            fold=np.concatenate([_fold_of(r, part.end_s, folds) for r, part in pairs]),
        )

    def __getitem__(self, rows: Flags | slice) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    @property
    def has_both_classes(self) -> bool:
        return bool(self.target.any() and not self.target.all())

    def folds(self) -> Iterator[tuple[Self, Self]]:
        """The windows to learn from and those to test on, wherever there is something to learn."""
        usable = self.fold != NO_FOLD
        for fold in np.unique(self.fold[usable]):
            training = self[usable & (self.fold != fold)]
            if training.has_both_classes:
                yield training, self[self.fold == fold]


def _fold_of(recording: Recording, end_s: Floats, folds: Sequence[Sequence[Recording]]) -> Ints:
    found = np.full(len(end_s), NO_FOLD)
    for number, pieces in enumerate(folds):
        for piece in pieces:
            if piece.sensors is recording.sensors and piece.patient == recording.patient:
                for start_s, stop_s in piece.spans:
                    is_cut = start_s not in recording.spans[:, 0]
                    first_s = start_s + WINDOW_S if is_cut else start_s
                    found[(end_s >= first_s) & (end_s < stop_s)] = number
    return found
