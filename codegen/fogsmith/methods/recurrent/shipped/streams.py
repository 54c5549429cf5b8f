"""What the network learns from: each hop's inputs from the compiled C, its label and weight."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fogsmith.arrays import Flags, Floats
from fogsmith.detection.compiled import Compiled
from fogsmith.detection.harness import OUTPUTS
from fogsmith.methods.recurrent import Recurrent
from fogsmith.methods.recurrent import settings as spec
from fogsmith.methods.recurrent.shipped.variations import varied
from fogsmith.recordings.intervals import covered, intersect
from fogsmith.recordings.simulated import planned_recording
from fogsmith.training.corpus import EVERYDAY_STUDIES, Person, shank_inputs
from fogsmith.training.examples import episode_weights
from fogsmith.training.job import DEFAULT_RATE_HZ

SIMULATED = "simulated"
SIMULATED_SEEDS = range(1000, 1040)
COPIES = {"daphnet": 14, "desouza": 14, "oday": 8, "hugadb": 4, "dsads": 1, SIMULATED: 2}
SHORTEST_S = 10.0
FROZEN_WEIGHT = 1.5
EVERYDAY_WEIGHT = 2.0
SEATED_WEIGHT = 2.0
FROZEN_ODDS = 0.3
"""Each patient's freezes get these odds, or the network would learn who freezes much."""


@dataclass(frozen=True, eq=False)
class Stream:
    """One leg without a gap. Hops of rest are left out, since the network skips them."""

    person: Person
    gyro: bool
    inputs: np.ndarray
    """In counts, with the gyroscope's columns whether or not there is one."""
    frozen: Flags
    weight: np.ndarray


def streams_of(people: Sequence[Person]) -> list[Stream]:
    layers = {
        name: spec.Layer(((0,) * width,) * units, (0,) * units)
        for name, (units, width) in spec.shapes(gyro=True).items()
    }
    extractor = Compiled.extracting(
        Recurrent.name, shank_inputs(gyro=True), spec.Settings(**layers)
    )
    streams = []
    for seed, person in enumerate(people):
        random = np.random.default_rng(seed)
        own = [
            _stream(person, extractor, values, rate_hz, episodes, random)
            for values, rate_hz, episodes in _legs(person)
            for _ in range(COPIES[person.study])
        ]
        _balance(person, own)
        streams += own
    return streams


def simulated_people() -> list[Person]:
    """No public study has foot tapping, a rest tremor or a car ride."""
    return [_simulated(seed) for seed in SIMULATED_SEEDS]


def _simulated(seed: int) -> Person:
    random, plan = np.random.default_rng(seed), []
    scenes = (["trembling"], ["festination", "trembling"], ["turning", "shuffling", "trembling"])
    for scene in (*scenes, ["standing"]):
        plan += [("walking", random.uniform(6, 15))]
        plan += [(activity, random.uniform(3, 8)) for activity in scene]
        plan += [(str(random.choice(["walking", "turning"])), random.uniform(5, 12))]
        for activity in random.permutation(["foot_tapping", "rest_tremor", "car_ride"])[:2]:
            plan += [("sitting", random.uniform(2, 12)), (str(activity), random.uniform(15, 35))]
    return Person(SIMULATED, str(seed), -1, [planned_recording(seed, plan, DEFAULT_RATE_HZ)])


def _legs(person: Person) -> Iterator[tuple[Floats, float, Floats]]:
    """Each stretch's samples, their rate, and its episodes from its own start."""
    for recording in person.alive():
        assert recording.episodes is not None
        shanks = [name for name in recording.sensors if name.endswith("shank")]
        # Only the simulated patient's right leg taps and trembles.
        for name in ["right_shank"] if person.study == SIMULATED else shanks:
            sensor = recording.sensors[name]
            for span in intersect(recording.spans, covered(sensor)):
                if span[1] - span[0] >= SHORTEST_S:
                    values = sensor.values[slice(*np.searchsorted(sensor.time_s, span))]
                    episodes = intersect(recording.episodes, span[None]) - span[0]
                    yield values, sensor.rate_hz, episodes


def _stream(
    person: Person,
    extractor: Compiled,
    values: Floats,
    rate_hz: float,
    episodes: Floats,
    random: np.random.Generator,
) -> Stream:
    values, speed = varied(values, rate_hz, random, patient=person.study not in EVERYDAY_STUDIES)
    counts = np.zeros((len(values), 6))
    counts[:, : values.shape[1]] = values
    counts = np.clip(np.rint(counts / extractor.model.detector.inputs.per_count), -32768, 32767)
    rows = extractor.frames(counts.astype(np.int16))
    resting = len(OUTPUTS) + [each.name for each in extractor.kernel.features].index("resting")
    rows = rows[rows[:, resting] == 0]
    time_s = rows[:, 0] / DEFAULT_RATE_HZ
    frozen = np.searchsorted(episodes.ravel() / speed, time_s, side="right") % 2 == 1
    weight = episode_weights(time_s, episodes / speed) * np.where(frozen, FROZEN_WEIGHT, 1)
    inputs = rows[:, resting + 1 :].astype(np.int16)
    return Stream(person, values.shape[1] > 3, inputs, frozen, weight.astype(np.float32))


def _balance(person: Person, streams: Sequence[Stream]) -> None:
    if person.study in EVERYDAY_STUDIES:
        gains = (0.0, EVERYDAY_WEIGHT)
    elif person.study == SIMULATED:
        gains = (1.0, SEATED_WEIGHT)
    else:
        frozen = sum(float(each.weight[each.frozen].sum()) for each in streams) + 1
        other = sum(float(each.weight[~each.frozen].sum()) for each in streams) + 1
        ratio = float(np.clip(FROZEN_ODDS * other / frozen, 0.1, 5))
        scale = (frozen + other) / (ratio * frozen + other)
        gains = (ratio * scale, scale)
    for each in streams:
        each.weight[:] *= np.where(each.frozen, *gains)
