"""Table I of Sijobert et al. (2014) on other patients: the episodes that the stride criterion
finds, beside those that the freeze index finds, from the compiled C.

Each half of a patient's time is tested with thresholds from the other half.
"""

from argparse import ArgumentParser
from collections.abc import Iterator, Sequence

import numpy as np
from mocap import data_folder

from fogsmith.evaluation.measures import measures
from fogsmith.evaluation.splits import Trial, time_blocks, without
from fogsmith.evaluation.tally import Scored, events, tally, total
from fogsmith.recordings.read import read_recording
from fogsmith.recordings.study import study_files
from fogsmith.training.job import Job
from fogsmith.training.trials import run_trial

# The paper's freeze index is Moore's. `freeze-index` learns from labels, as `stride` does.
METHODS = ("stride", "moore", "freeze-index")
# The paper grades its episodes from video. These studies do not, so length stands in for grade.
LENGTHS_S = {"Under 3 s": (0, 3), "3 to 10 s": (3, 10), "10 s or more": (10, np.inf)}


def trials_of(study: str, only: str | None) -> Iterator[Trial]:
    for patient, paths in study_files(data_folder() / study).items():
        if only not in (None, patient):
            continue
        recordings = [read_recording(path) for path in paths]
        standing = [each for each in recordings if each.episodes is None]
        labelled = [each for each in recordings if each.episodes is not None]
        halves = time_blocks(labelled, 2, balanced=False) if labelled else []
        for half in halves:
            yield Trial(patient, "half", [*without(halves, half), *standing], half)


def tested(trial: Trial) -> list[list[Scored]] | None:
    """By method. None unless all of them could be trained, so that they face the same episodes."""
    found = []
    for method in METHODS:
        result = run_trial(trial, Job(method=method))
        if isinstance(result, str):
            return None
        found.append(list(map(Scored, trial.test, result[1])))
    return found


def row(name: str, *cells: object) -> None:
    print(f"| {' | '.join([name, *map(str, cells)])} |")


def show(by_method: Sequence[Sequence[Scored]]) -> None:
    caught = np.array([np.concatenate([events(s).caught for s in own]) for own in by_method])
    episodes = np.concatenate([np.asarray(part.recording.episodes) for part in by_method[0]])
    length_s = episodes[:, 1] - episodes[:, 0]
    row("Episodes", "Labelled", *METHODS)
    print("|---" * (2 + len(METHODS)) + "|")
    for name, (least, most) in {**LENGTHS_S, "All": (0, np.inf)}.items():
        chosen = (length_s >= least) & (length_s < most)
        row(name, chosen.sum(), *caught[:, chosen].sum(axis=1))
    row("Of those, missed by stride", "", *(caught & ~caught[0]).sum(axis=1))
    row("Missed, and found by stride", "", *(~caught & caught[0]).sum(axis=1))
    outcomes = [total(map(tally, own)) for own in by_method]
    row("False cues", "", *(outcome.false_cues for outcome in outcomes))
    row("False-on share", "", *(f"{measures(each).false_on_share:.0%}" for each in outcomes))


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one of De Souza's patients")
    quick = parser.parse_args().quick
    for study in ["desouza"] if quick else ["desouza", "oday"]:
        results = [(trial, tested(trial)) for trial in trials_of(study, "SUB04" if quick else None)]
        done = [(trial, found) for trial, found in results if found]
        minutes = sum(each.duration_s for trial, _ in done for each in trial.test) / 60
        print(
            f"\n{study}: {len(done)} of {len(results)} halves could be tested, "
            f"of {len({trial.patient for trial, _ in done})} patients, {minutes:.0f} minutes"
        )
        show([[s for _, found in done for s in found[at]] for at in range(len(METHODS))])


if __name__ == "__main__":
    main()
