"""A simulated patient: leg kinematics with known strides, seen through imperfect IMUs."""

from fogsmith_sim.patient.motor import Motor
from fogsmith_sim.patient.script import FREEZES, GAIT_STATE, SEATED, Bout, Plan, Stride
from fogsmith_sim.patient.session import Leg, Session, simulate, simulate_plan

__all__ = [
    "FREEZES",
    "GAIT_STATE",
    "SEATED",
    "Bout",
    "Leg",
    "Motor",
    "Plan",
    "Session",
    "Stride",
    "simulate",
    "simulate_plan",
]
