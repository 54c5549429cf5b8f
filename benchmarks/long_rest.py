"""How many real freezes the shipped model catches after ten minutes of simulated rest."""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from unittest.mock import patch

import numpy as np
from mocap import data_folder

from fogsmith.arrays import Counts
from fogsmith.detection.compiled import Compiled, segments_of
from fogsmith.evaluation.tally import LATE_S
from fogsmith.methods.recurrent import settings
from fogsmith.training.corpus import FREEZE_STUDIES, Person, read_people
from fogsmith.training.shipped import shipped_model

REST_S = 600
LEAD_S = 1.0
"""Of the real signal before a freeze that comes at the first step."""
NOISE = (0.002, 0.1)
"""In g and deg/s."""
CASES = ("As recorded", "Rest before each recording", "Rest until 1 s before each freeze")


def caught(person: Person, detector: Compiled) -> Iterator[list[bool]]:
    """For each episode, in each of the cases."""
    inputs = detector.model.detector.inputs
    rate_hz, axes = inputs.rate_hz, len(inputs.channels)
    noise = np.random.default_rng(0).normal(size=(round(REST_S * rate_hz), axes))
    noise *= np.repeat(NOISE, 3)[:axes] / inputs.per_count

    def cued_at(counts: Counts, *, rested: bool) -> np.ndarray:
        """The samples at which the cue is on."""
        posture = np.zeros(axes)
        posture[:3] = counts[: round(rate_hz), :3].mean(axis=0)
        rest = np.rint(posture + noise).astype(np.int16)[: None if rested else 0]
        rows = detector.frames(np.vstack([rest, counts]))
        return np.asarray(rows[rows[:, 3] > 0, 0] - len(rest))

    for recording in person.recordings:
        assert recording.episodes is not None
        for segment in segments_of(recording, inputs):
            whole = [cued_at(segment.counts, rested=rested) for rested in (False, True)]
            for start, end in (recording.episodes - segment.start_s) * rate_hz:
                if -1 <= start < len(segment.counts):
                    first, last = max(round(start - LEAD_S * rate_hz), 0), end + LATE_S * rate_hz
                    sudden = first + cued_at(segment.counts[first : round(last) + 1], rested=True)
                    yield [bool(((on >= start) & (on <= last)).any()) for on in (*whole, sudden)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one recording")
    quick = parser.parse_args().quick
    people = read_people(data_folder(), FREEZE_STUDIES[: 1 if quick else None])
    if quick:
        people = [replace(people[-1], recordings=people[-1].recordings[:1])]
    print(f"| Detector | {' | '.join(CASES)} |\n|---|--:|--:|--:|")
    # With no radius, the sensor's noise alone keeps it awake.
    for name, radius_g in (("As shipped", settings.REST_RADIUS_G), ("Never resting", 0.0)):
        found: list[list[bool]] = []
        with patch.object(settings, "REST_RADIUS_G", radius_g):
            for person in people:
                gyro = len(person.recordings[0].sensor("shank").channels) > 3
                found += caught(
                    person, Compiled(shipped_model(gyro=gyro, unseen=person.recordings))
                )
        shares = (f"{share:.1%}" for share in np.mean(found, axis=0))
        print(f"| {name} | {' | '.join(shares)} |", flush=True)
    print(f"\n{len(found)} episodes")


if __name__ == "__main__":
    main()
