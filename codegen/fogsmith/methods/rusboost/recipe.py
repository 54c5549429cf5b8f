"""How the features are chosen and the trees grown (Pardoel et al. 2021, sections 2.4 and 2.5)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from statistics import fmean
from typing import Annotated, Literal

import numpy as np
from msgspec import Meta

from fogsmith.errors import NothingToLearnError
from fogsmith.evaluation.measures import auroc
from fogsmith.methods.rusboost import ranking
from fogsmith.methods.rusboost.settings import STEP_S, WINDOW_S, Entry
from fogsmith.methods.rusboost.windows import Windows
from fogsmith.model.inputs import Data, Inputs
from fogsmith.model.trees import Trees
from fogsmith.progress import Progress
from fogsmith.training.rus import rusboost

RANKINGS = ("mrmr", "relieff")
FEATURE_COUNTS = (5, 10, 15, 20, 25, 50, 75, 100)
SPLITS = (5, 10)


class Options(Data, frozen=True):
    """What is left as None is searched for, or else is that of the paper's best model."""

    sensors: str = ""
    ranking: Literal["mrmr", "relieff", "search"] | None = None
    features: Annotated[int, Meta(ge=1, le=4096)] | None = None
    splits: Annotated[int, Meta(ge=1, le=10)] | None = None
    trees: Annotated[int, Meta(ge=1, le=100)] = 100
    learning_rate: Annotated[float, Meta(ge=0.001, le=1)] = 0.1
    threshold: Literal["tuned", "vote"] = "tuned"
    capped: bool = True
    """False ranks and boosts on every window, with no clipping, as the paper does."""
    smoothing: Annotated[int, Meta(ge=0, le=15)] = 0
    cell_n_per_count: Annotated[float, Meta(ge=1e-4, le=100)] | None = None


@dataclass(frozen=True)
class Recipe:
    ranking: str
    features: int
    splits: int

    def __str__(self) -> str:
        name = "mRMR" if self.ranking == "mrmr" else "Relief-F"
        return f"the best {self.features} features by {name}, in trees of {self.splits} splits"


def papers_best(inputs: Inputs, options: Options) -> Recipe:
    """That of table 4 for these kinds of sensor, but for what the options say."""
    is_insole = [sensor.endswith("insole") for sensor in inputs.sensors]
    if all(is_insole):
        best = Recipe("relieff", 5, 5)
    elif any(is_insole):
        best = Recipe("relieff", 10, 5)
    else:
        best = Recipe("mrmr", 25, 5)
    return Recipe(
        options.ranking or best.ranking,
        options.features or best.features,
        options.splits or best.splits,
    )


def searched(
    windows: Windows, entries: Sequence[Entry], options: Options, progress: Progress
) -> Recipe:
    """The recipe with the best mean AUROC on held-out folds; of equals, the smallest."""
    asked = [options.features] if options.features else FEATURE_COUNTS
    counts = sorted({min(count, len(entries)) for count in asked})
    splits = [options.splits] if options.splits else SPLITS
    areas: dict[Recipe, list[float]] = {
        Recipe(name, count, size): [] for count, size, name in product(counts, splits, RANKINGS)
    }
    folds = [(training, test) for training, test in windows.folds() if test.has_both_classes]
    if not folds:
        raise NothingToLearnError(
            "--option ranking=search needs freezes in two parts of the recordings, to test its "
            "choices on. Add recordings, or leave the option out"
        )
    for number, (training, test) in enumerate(folds, 1):
        progress(f"searching {len(areas)} recipes, on part {number} of {len(folds)}")
        apart = training[:: round(WINDOW_S / STEP_S)]
        if options.capped and apart.has_both_classes:
            training = apart
        orders = {name: ranked(training, entries, name, counts[-1], options) for name in RANKINGS}
        for recipe, found in areas.items():
            best = orders[recipe.ranking][: recipe.features]
            trees = grown(only(training, best), recipe, options)
            found.append(auroc(trees.scores(test.features[:, best]), test.target) or 0)
    return max(areas, key=lambda recipe: fmean(areas[recipe]))


def ranked(
    windows: Windows, entries: Sequence[Entry], name: str, count: int, options: Options
) -> list[int]:
    """The columns of the best features."""
    quantities = windows.features.astype(float)
    quantities[:, np.array([entry.is_root for entry in entries])] **= 2
    rank = ranking.mrmr if name == "mrmr" else ranking.relieff
    return rank(quantities, windows.target, count, capped=options.capped)


def only(windows: Windows, columns: list[int]) -> Windows:
    return replace(windows, features=windows.features[:, columns])


def grown(windows: Windows, recipe: Recipe, options: Options) -> Trees:
    return rusboost(
        windows.features,
        windows.target,
        trees=options.trees,
        splits=recipe.splits,
        learning_rate=options.learning_rate,
        patients=windows.patient,
        capped=options.capped,
    )
