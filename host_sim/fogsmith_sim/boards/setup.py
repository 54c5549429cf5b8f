"""What a run is given: a wired board, a signal for its IMU, and faults to inject."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Wiring:
    mcu: str
    imu: str
    imu_address: int
    pins: Mapping[str, int]
    """By role: cue, trigger, uart_tx, led, sda, scl and, where they exist, power, button and
    battery."""
    hold_low: tuple[int, ...]
    crystal_32khz: bool
    image: range
    hold_high: tuple[int, ...] = ()
    led_active_low: bool = False
    dcdc: bool = False
    """Whether the board has the converter's inductor."""
    battery_divider: float = 1.0


@dataclass(frozen=True, eq=False)
class Signal:
    rate_hz: float
    acc_range_g: int
    gyro_range_dps: int | None
    counts: NDArray[np.int16]
    """A row per sample: accelerometer x, y, z, then gyroscope x, y, z."""


class Trouble(Enum):
    # These last from a fault's start to its end.
    NO_IMU = auto()
    WRONG_IDENTITY = auto()
    DATA_NACK = auto()
    CLOCK_HELD = auto()
    NO_SAMPLES = auto()
    SAME_SAMPLE = auto()
    """All motion channels keep their values, and the thermometer goes on."""
    FROZEN = auto()
    """The thermometer stops too."""
    DEAD_GYRO = auto()
    DEAD_AXIS = auto()
    """The accelerometer's y."""
    # These happen once, when the core next goes to sleep.
    DATA_HELD = auto()
    """The IMU holds SDA low until it is clocked to the end of its byte."""
    IMU_RESET = auto()
    OVERRUN = auto()
    LOST_WORD = auto()
    HANG = auto()
    CRASH = auto()


@dataclass(frozen=True)
class Fault:
    trouble: Trouble
    start_s: float = 0.0
    """Since power-on."""
    end_s: float = math.inf


@dataclass(frozen=True)
class Conditions:
    faults: tuple[Fault, ...] = ()
    imu_rate_error: float = 0.0
    """The share by which the IMU's own oscillator runs fast."""
    wrap_after_s: float | None = None
    """Starts the tick counter so near its limit that it wraps after this long."""
    patience_s: float = 20.0
    """How long to wait for firmware that never starts the IMU."""
    presses_s: tuple[tuple[float, float], ...] = ()
    """When the button's contact closes and opens, counted from the signal's first row. In order."""
    held_at_boot_s: float = 0.0
    """For how long the contact is closed from power-on."""
    battery_v: float = 3.9
    metered_from_s: float | None = None
    """From the signal's first row. By default the loads are timed from the IMU's start."""
    falls_silent: bool = False
    """The IMU stops at the signal's end, and the board keeps its power for a little longer.
    Otherwise the last row repeats until the board has read the whole signal."""

    def has(self, trouble: Trouble, time_s: float) -> bool:
        return any(f.trouble is trouble and f.start_s <= time_s < f.end_s for f in self.faults)
