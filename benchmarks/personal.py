"""Each patient's second half: the shipped model against the one that `build` makes of the first.

With --site, it trains from scratch on the other patients instead, and gives each level's figures.
"""

import argparse
from collections.abc import Sequence
from dataclasses import replace

from mocap import data_folder

from fogsmith.evaluation.measures import Measures, auroc, measures, pooled
from fogsmith.evaluation.splits import SPLITS
from fogsmith.evaluation.tally import Scored, tally, total
from fogsmith.methods import DEFAULT_METHOD, default_method
from fogsmith.training.corpus import FREEZE_STUDIES, Person, read_people
from fogsmith.training.everyday import with_everyday
from fogsmith.training.job import Job
from fogsmith.training.levels import burden, measured
from fogsmith.training.shipped import shipped_model
from fogsmith.training.trials import Tested, run_model, run_trial


def cells(found: Measures) -> str:
    return (
        f"{found.caught_share:.1%} | {found.false_cues_per_hour:.1f} | {found.false_on_share:.1%}"
    )


def compared(study: str, people: Sequence[Person], method: str) -> None:
    recordings = {person.name: person.recordings for person in people}
    tested: dict[str, list[Tested]] = {"Shipped": [], "Personalised": []}
    for person in people:
        (trial,) = SPLITS["time"](person.name, recordings)
        own = run_trial(trial, Job(method=method))
        assert not isinstance(own, str), own
        gyro = own[0].detector.inputs.has_gyro
        usual = run_model(shipped_model(gyro=gyro, method=method, unseen=trial.test), trial.test)
        assert not isinstance(usual, str), usual
        tested["Shipped"].append(Tested.of(trial, *usual))
        tested["Personalised"].append(Tested.of(trial, *own))
    changed = sum(
        a.model.detector != b.model.detector for a, b in zip(*tested.values(), strict=True)
    )
    for name, trials in tested.items():
        scored = [part for each in trials for part in each.scored]
        found = measures(total(map(tally, scored)))
        loudest = max((with_everyday(each.model).everyday or [0] * 5)[2] for each in trials)
        if name == "Personalised":
            name += f" ({changed} of {len(people)})"
        print(
            f"| {study} | {name} | {cells(found)} | {burden(found):.3f} | {found.mcc:.3f} "
            f"| {auroc(*pooled(scored)):.3f} | {loudest:.1f} |",
            flush=True,
        )


def from_scratch(people: Sequence[Person], site: str) -> None:
    recordings = {person.name: person.recordings for person in people}
    levels: list[list[Scored]] = [[] for _ in range(5)]
    for person in people:
        (trial,) = SPLITS["subject"](person.name, recordings)
        result = run_trial(trial, Job(method=default_method(site), site=site))
        assert not isinstance(result, str), result
        tested = Tested.of(trial, *result)
        for level, threshold in zip(levels, tested.model.thresholds, strict=True):
            level += [shifted(part, threshold) for part in tested.scored]
    print("| Level | Caught | False cues an hour | False-on |\n|---|--:|--:|--:|")
    for number, scored in enumerate(levels, 1):
        print(f"| {number} | {cells(measured(scored, 0, tested.model.cue))} |")


def shifted(scored: Scored, threshold: int) -> Scored:
    """So that one threshold, 0, stands for each fold's own."""
    return Scored(
        scored.recording, replace(scored.decisions, score=scored.decisions.score - threshold)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--method", default=DEFAULT_METHOD)
    parser.add_argument("--site", choices=("back", "thigh"), help="on Daphnet")
    parser.add_argument("--quick", action="store_true", help="one patient")
    args = parser.parse_args()
    if args.site:
        from_scratch(read_people(data_folder(), ["daphnet"]), args.site)
        return
    print(
        "| Data | Detector | Caught | False cues an hour | False-on | Burden | MCC | AUROC "
        "| Most everyday cues an hour |\n|---|---|--:|--:|--:|--:|--:|--:|--:|"
    )
    for study in FREEZE_STUDIES[: 1 if args.quick else None]:
        compared(study, read_people(data_folder(), [study])[-1 if args.quick else 0 :], args.method)


if __name__ == "__main__":
    main()
