"""The simulated patient with insoles, and the whole `rusboost` bank on any recording."""

from dataclasses import replace

import numpy as np

from fogsmith.methods.rusboost.sensors import chosen_sensors, layout
from fogsmith.methods.rusboost.settings import Settings, bank
from fogsmith.model.detector import Detector
from fogsmith.model.gate import Gate
from fogsmith.model.model import Model
from fogsmith.recordings.recording import Sensor
from fogsmith.recordings.simulated import session_recording
from fogsmith.training.job import Job
from fogsmith_sim.patient import insole, simulate

CELLS = tuple(f"cell_{at}" for at in range(len(insole.CELL_XY_MM)))


def shod(seed, duration_s):
    session = simulate(seed, duration_s)
    recording = session_recording(session, f"P{seed}")
    insoles = {
        f"{side}_insole": Sensor(CELLS, session.rate_hz, session.time_s, forces, insole.CELL_XY_MM)
        for side, forces in insole.cell_forces_n(session).items()
    }
    return replace(recording, sensors=recording.sensors | insoles)


def sensors_of(recording, asked="", **job):
    job = Job(method="rusboost", **job)
    return layout([recording], job, chosen_sensors([recording], job, asked), None)


def model_of(inputs, insoles):
    settings = Settings(inputs.rate_hz, tuple(bank(inputs, insoles)), insoles)
    detector = Detector.of("rusboost", inputs, settings, Gate(0))
    return Model(patient="bank", thresholds=(0,) * 5, detector=detector)


def write_insoles(path, seed=0, duration_s=120):
    """Both feet, as a plain CSV that goes with `write_walk`'s."""
    sensors = shod(seed, duration_s).sensors
    feet = {name: sensor for name, sensor in sensors.items() if name.endswith("insole")}
    places = " ".join(f"{value:g}" for value in np.ravel(insole.CELL_XY_MM))
    lines = [f"# {name}_cell_xy_mm: {places}" for name in feet]
    lines.append(",".join(["time_s", *(f"{name}_{cell}_n" for name in feet for cell in CELLS)]))
    columns = [sensors["left_insole"].time_s, *(foot.values for foot in feet.values())]
    np.savetxt(path, np.column_stack(columns), "%.5f", ",", header="\n".join(lines), comments="")
