"""The simulated patient as a recording."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fogsmith.arrays import Flags, Floats
from fogsmith.model.inputs import ACC, GYRO
from fogsmith.recordings.recording import Recording, Sensor
from fogsmith_sim.patient import (
    FREEZES,
    GAIT_STATE,
    Motor,
    Plan,
    Session,
    eeg,
    simulate,
    simulate_plan,
)


def simulated_recording(
    seed: int = 0, duration_s: float = 600.0, *, with_eeg: bool = True
) -> Recording:
    """Foot, shank and thigh IMUs on both legs, and an EEG, with freeze and gait-state labels.

    Each seed is another person. The EEG takes most of the time.
    """
    session = simulate(seed, duration_s)
    recording = session_recording(session, f"simulated-{seed}")
    if not with_eeg:
        return recording
    scalp = Sensor(tuple(eeg.ELECTRODES), eeg.RATE_HZ, *eeg.scalp_eeg(session))
    return replace(recording, sensors={**recording.sensors, "eeg": scalp})


def planned_recording(seed: int, plan: Plan, rate_hz: float = 104.0) -> Recording:
    """The IMUs of a person who follows a plan. Seated activities are states of their own names."""
    return session_recording(simulate_plan(seed, plan, rate_hz), f"simulated-{seed}")


def with_motor(
    recording: Recording, motor: Motor, cues: Callable[[Recording], tuple[Floats, Flags]]
) -> Recording:
    """The right shank alone, shaken by a motor that the cue itself switches.

    `cues` runs a detector, and gives the time of each decision and whether it cues. The recording
    must be at the detector's own rate, since resampling looks ahead.
    """
    sensor = recording.sensors["right_shank"]

    def holding(values: Floats) -> Recording:
        return replace(recording, sensors={"right_shank": replace(sensor, values=values)})

    def cue_of(values: Floats) -> Flags:
        time_s, cue = cues(holding(values))
        return np.asarray(np.append(False, cue)[np.searchsorted(time_s, sensor.time_s, "right")])

    return holding(motor.worn(sensor.values, sensor.rate_hz, cue_of)[0])


def session_recording(session: Session, name: str) -> Recording:
    """The IMUs alone, for callers that also need the truth in the session, such as its strides."""
    bouts = session.bouts
    edges_s = np.array([0.0, *(bout.end_s for bout in bouts)])
    frozen = [False, *(bout.activity in FREEZES for bout in bouts), False]
    return Recording(
        name=name,
        format="simulated",
        sensors={
            f"{side}_{site}": Sensor(ACC + GYRO, session.rate_hz, session.time_s, values)
            for side, leg in session.legs.items()
            for site, values in leg.imus.items()
        },
        spans=edges_s[None, [0, -1]],
        episodes=edges_s[np.diff(frozen)].reshape(-1, 2),
        states=tuple(
            (bout.start_s, bout.end_s, GAIT_STATE.get(bout.activity, bout.activity))
            for bout in bouts
        ),
        patient=name,
        simulated=True,
    )
