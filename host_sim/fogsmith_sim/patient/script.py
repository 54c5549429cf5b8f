"""What the patient does and when: bouts of activity, and the strides inside them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from fogsmith_sim.patient.person import Person

# Each activity's name among the six states of Djurić-Jovičić et al. (2010). Their "festination"
# is trembling on the spot; hastening steps, which others call festination, are small steps there.
GAIT_STATE = {
    "standing": "standing",
    "walking": "walking",
    "turning": "small_steps",
    "small_steps": "small_steps",
    "festination": "small_steps",
    "shuffling": "shuffling",
    "trembling": "festination",
    "akinesia": "akinesia",
}
FREEZES = ("shuffling", "trembling", "akinesia")
SEATED = ("sitting", "foot_tapping", "rest_tremor", "car_ride")
TRANSFERS = ("sitting_down", "standing_up")

Plan = Sequence[tuple[str, float]]
"""Activities, from `GAIT_STATE` and `SEATED`, each with its seconds."""

# A walk leads into each scene. The first two always come first, so that a minute holds two freezes.
_SCENES = (
    ("festination", "trembling"),
    ("turning", "shuffling", "trembling"),
    ("standing",),
    ("small_steps", "akinesia"),
    ("turning", "walking", "standing"),
    ("small_steps", "shuffling"),
    ("trembling",),
)
_STILL_S = {"standing": (8.0, 20.0), "trembling": (4.0, 10.0), "akinesia": (6.0, 14.0)}


@dataclass(frozen=True)
class Bout:
    start_s: float
    end_s: float
    activity: str


@dataclass(frozen=True)
class Stride:
    """From one mid-stance of a foot to its next."""

    start_s: float
    end_s: float
    length_m: float
    turn_deg: float
    activity: str


def write_script(
    person: Person, duration_s: float, rng: np.random.Generator
) -> tuple[list[Bout], list[Stride]]:
    """Bouts that cover the duration, and the right leg's strides. The last may run over."""
    bouts = [Bout(0.0, rng.uniform(3.0, 4.0), "standing")]
    strides: list[Stride] = []
    activities = _activities(rng)
    while (start_s := bouts[-1].end_s) < duration_s:
        activity, end_s = next(activities), start_s
        if activity in _STILL_S:
            end_s += rng.uniform(*_STILL_S[activity])
        else:
            strides += _strides(activity, start_s, bouts[-1].activity == "turning", person, rng)
            end_s = strides[-1].end_s
        bouts.append(Bout(start_s, end_s, activity))
    return bouts, strides


def follow_plan(
    person: Person, plan: Plan, rng: np.random.Generator
) -> tuple[list[Bout], list[Stride]]:
    """Like `write_script`. It starts standing, ends each stride, and adds the transfers."""
    bouts = [Bout(0.0, rng.uniform(3.0, 4.0), "standing")]
    strides: list[Stride] = []

    def stay(activity: str, seconds: float) -> None:
        bouts.append(Bout(bouts[-1].end_s, bouts[-1].end_s + seconds, activity))

    for activity, seconds in plan:
        if activity not in (*GAIT_STATE, *SEATED):
            raise ValueError(f"no activity {activity!r}; use {', '.join((*GAIT_STATE, *SEATED))}")
        if not 1 <= seconds < np.inf:
            raise ValueError(f"{activity} lasts at least 1 s, not {seconds:g} s")
        previous = bouts[-1].activity
        if activity in SEATED and previous not in SEATED:
            # The other leg is still half a stride behind.
            stay("standing", rng.uniform(0.8, 1.5))
            stay("sitting_down", rng.uniform(1.5, 3.5))
        elif previous in SEATED and activity not in SEATED:
            stay("standing_up", rng.uniform(3.0, 5.5))
        if activity in SEATED or activity in _STILL_S:
            stay(activity, seconds)
            continue
        start_s = end_s = bouts[-1].end_s
        while end_s < start_s + seconds:
            under_way = end_s > start_s or previous == "turning"
            more = _strides(activity, end_s, under_way, person, rng)
            strides += [stride for stride in more if stride.start_s < start_s + seconds]
            end_s = strides[-1].end_s
        bouts.append(Bout(start_s, end_s, activity))
    return bouts, strides


def other_leg(strides: list[Stride]) -> list[Stride]:
    """The strides of the leg that follows half a cycle behind."""
    following = []
    for stride, after in zip_longest(strides, strides[1:]):
        start_s = (stride.start_s + stride.end_s) / 2
        if after is not None and after.start_s == stride.end_s:
            end_s = (after.start_s + after.end_s) / 2
        else:
            end_s = start_s + stride.end_s - stride.start_s
        following.append(Stride(start_s, end_s, stride.length_m, stride.turn_deg, stride.activity))
    return following


def _activities(rng: np.random.Generator) -> Iterator[str]:
    order = [0, 1, *(2 + rng.permutation(len(_SCENES) - 2))]
    while True:
        for scene in order:
            yield "walking"
            yield from _SCENES[scene]
        order = list(rng.permutation(len(_SCENES)))


def _strides(
    activity: str, start_s: float, under_way: bool, person: Person, rng: np.random.Generator
) -> list[Stride]:
    """One bout's strides. Unless it is `under_way`, a walk starts with a shorter one."""
    count = int(rng.integers(8, 15) if activity == "walking" else rng.integers(5, 9))
    length_m = person.stride_m * rng.normal(1.0, 0.04, count)
    cadence_hz = person.cadence_hz * rng.normal(1.0, 0.025, count)
    turn_deg = rng.normal(0.0, 1.5, count)
    if activity == "walking" and not under_way:
        length_m[0] *= 0.75
    elif activity == "turning":
        length_m *= rng.uniform(0.25, 0.45, count)
        turn_deg += rng.choice([-180.0, 180.0]) / count
    elif activity == "small_steps":
        length_m *= rng.uniform(0.25, 0.45, count)
        cadence_hz *= 1.2
    elif activity == "festination":
        length_m *= np.geomspace(0.55, 0.18, count)
        cadence_hz *= np.linspace(1.2, 2.0, count)
    elif activity == "shuffling":
        count *= 2
        length_m = rng.uniform(0.05, 0.12, count)
        cadence_hz = 2.2 * person.cadence_hz * rng.normal(1.0, 0.06, count)
        turn_deg = rng.normal(0.0, 1.0, count)
    strides = []
    for length, cadence, turn in np.column_stack([length_m, cadence_hz, turn_deg]).tolist():
        strides.append(Stride(start_s, start_s + 1 / cadence, length, turn, activity))
        start_s = strides[-1].end_s
    return strides
