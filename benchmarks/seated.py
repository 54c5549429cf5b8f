"""The shipped model's false cues on SIMULATED people who sit, tap, tremble and ride in a car."""

import argparse
from dataclasses import replace

import fogsmith
from fogsmith.recordings.simulated import planned_recording
from fogsmith_sim.patient import SEATED

BOUT_S = 120


def seated_person(seed: int) -> fogsmith.Recording:
    """A walk and a sitting down come before each bout. Training uses seeds from 1000 up."""
    plan = [step for each in SEATED for step in (("walking", 15), ("sitting", 5), (each, BOUT_S))]
    recording = planned_recording(seed, plan, 52)
    return replace(recording, activities=recording.states)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one person, not 30")
    people = {
        str(seed): seated_person(seed) for seed in range(1 if parser.parse_args().quick else 30)
    }
    print("| Simulated | Gyroscope | False cues an hour | Cue on |\n|---|---|--:|--:|")
    for gyro in (True, False):
        result = fogsmith.evaluate(
            people, model="shipped", options=fogsmith.TrainOptions(gyro=gyro)
        )
        for row in result.tables[0].rows:
            print(
                f"| {row['activity']} | {'Yes' if gyro else 'No'} "
                f"| {row['false_cues_per_hour']:.1f} | {row['false_on_share']:.1%} |"
            )


if __name__ == "__main__":
    main()
