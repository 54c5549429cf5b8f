"""Whether marked false cues become rarer: wear, press, dump and train again, all in simulation."""

import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import NamedTuple

import numpy as np

import fogsmith
from fogsmith.arrays import Floats
from fogsmith.model.model import Model
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.simulated import planned_recording, simulated_recording

BOARD = "xiao-nrf52840-sense"
# Hastening steps that end without a freeze are what this detector most often cues on wrongly.
SCENES = (
    ("festination",),
    ("trembling",),
    ("festination",),
    ("turning", "shuffling"),
    ("festination",),
    ("festination", "trembling"),
)
REACTION_S, PRESS_S = 1.0, 0.2


class Outcome(NamedTuple):
    false_cues: int
    caught: int
    freezes: int


def at_home(person: int, day: int, rounds: int) -> Recording:
    chance = np.random.default_rng([person, day])
    plan = [("walking", 10.0)]
    for scene in SCENES * rounds:
        plan += [(activity, chance.uniform(4, 7)) for activity in scene]
        plan.append(("walking", chance.uniform(8, 14)))
    return planned_recording(person, plan)


def judged(model: Model, recording: Recording) -> tuple[Outcome, Floats]:
    """With the starts of the false cues: those more than 2 s from every freeze."""
    assert recording.episodes is not None
    decisions = fogsmith.detect(recording, model=model)
    edges = np.flatnonzero(np.diff(decisions.cue, prepend=False, append=False))
    on_s, off_s = np.append(decisions.time_s, decisions.time_s[-1])[edges].reshape(-1, 2).T
    start_s, end_s = recording.episodes.T[:, :, None]
    false = ~((on_s < end_s + 2) & (off_s > start_s - 2)).any(axis=0)
    caught = ((on_s < end_s + 1) & (off_s > start_s)).any(axis=1)
    return Outcome(int(false.sum()), int(caught.sum()), len(caught)), on_s[false]


def second_visit(person: int, folder: Path) -> tuple[Model, Outcome, Outcome]:
    """The new model, and how the old one and the new one do on a day that neither has seen."""
    clinic = simulated_recording(person, 300)
    first = fogsmith.train(clinic, patient="simulated")
    fogsmith.generate(first, folder / "build", board=BOARD)
    worn = at_home(person, day=1, rounds=3)
    presses = [(start_s + REACTION_S, PRESS_S) for start_s in judged(first, worn)[1]]
    second = first
    if presses:
        fogsmith.simulate(folder / "build", worn, dump=folder / "CURRENT.UF2", presses=presses)
        second = fogsmith.train([clinic, folder / "CURRENT.UF2"], patient="simulated")
    later = at_home(person, day=2, rounds=6)
    return second, judged(first, later)[0], judged(second, later)[0]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one person")
    people = range(1 if parser.parse_args().quick else 4)
    print("| Person | False cues before | After | Freezes | Caught before | After |")
    print("|---" * 6 + "|")
    rows = []
    for person in people:
        with tempfile.TemporaryDirectory() as scratch:
            _, old, new = second_visit(person, Path(scratch))
        rows.append([old.false_cues, new.false_cues, old.freezes, old.caught, new.caught])
        print(f"| {person} | {' | '.join(map(str, rows[-1]))} |", flush=True)
    print(f"| All | {' | '.join(map(str, np.sum(rows, axis=0)))} |")


if __name__ == "__main__":
    main()
