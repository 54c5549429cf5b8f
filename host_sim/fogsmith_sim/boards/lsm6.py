"""An LSM6 IMU at the level of its registers, sampling a given signal."""

import math

from fogsmith_sim.boards.fifos import FIFOS, MODE, STATUS, Fifo
from fogsmith_sim.boards.meter import Meter
from fogsmith_sim.boards.setup import Conditions, Signal, Trouble
from fogsmith_sim.errors import RunError

WHO_AM_I, CTRL1_XL, CTRL2_G, CTRL3_C, OUT_TEMP = 0x0F, 0x10, 0x11, 0x12, 0x20
RATES_HZ = {1: 12.5, 2: 26.0, 3: 52.0, 4: 104.0, 5: 208.0, 6: 416.0}
ACC_RANGES_G = (2, 16, 4, 8)
GYRO_RANGES_DPS = {0: 250, 1: 125, 2: 500, 4: 1000, 6: 2000}
BOOT_S = 0.035
RESET_S = 0.001
TURN_ON_S = 0.07
SETTLING_SAMPLES = 4
INVALID_SAMPLES = 2
"""The whole samples at the FIFO's start that hold no signal. Firmware must discard this many."""
_INVALID = b"\xfd\x7f" * 3
_STUCK_BYTES = {
    Trouble.SAME_SAMPLE: slice(0, 12),
    Trouble.FROZEN: slice(0, 12),
    Trouble.DEAD_GYRO: slice(6, 12),
    Trouble.DEAD_AXIS: slice(2, 4),
}


class Lsm6:
    def __init__(self, chip: str, signal: Signal, conditions: Conditions, meter: Meter) -> None:
        self.first_samples: list[int] = []
        self.rate_hz = signal.rate_hz * (1 + conditions.imu_rate_error)
        self.origin_s = math.inf
        """When the signal's first row is sampled. It then goes on, whether it is read or not."""
        self._kind = FIFOS[chip]
        self._signal = signal
        self._rows = signal.counts.astype("<i2").tobytes()
        self._conditions = conditions
        self._last = _INVALID * 2
        self._temperature = self._gyro_setting = 0
        self._next_row = 0
        self._meter = meter
        self.reset(0.0, BOOT_S)

    def reset(self, time_s: float, takes_s: float) -> None:
        self.fifo: Fifo | None = None
        self._registers = {MODE: 0, CTRL1_XL: 0, CTRL2_G: 0, CTRL3_C: 4, **self._kind.defaults}
        self._ready_at_s = time_s + takes_s
        self._settled_at_s = self._gyro_from_s = math.inf
        for load in ("accelerometer", "gyroscope"):
            self._meter.switch(load, False, time_s)

    @property
    def rows_read(self) -> int:
        return self._next_row - self.fifo.samples if self.fifo else 0

    def transfer(self, time_s: float, out: bytes, count: int) -> bytes:
        """A register's address, then either bytes to write or a count to read."""
        if time_s < self._ready_at_s:
            raise RunError("the IMU was addressed while it was booting or resetting")
        if len(out) + count > 2 and not self._registers[CTRL3_C] & 4:
            raise RunError("a burst was sent to the IMU with its auto-increment off")
        for register, value in enumerate(out[1:], out[0]):
            self._write(time_s, register, value)
        return self._read(time_s, out[0], count) if count else b""

    def overflow(self) -> None:
        while self.fifo and not self.fifo.overrun:
            self.fifo.push(_INVALID, _INVALID if self.fifo.sensors == 2 else None)

    def lose_word(self, time_s: float) -> None:
        """Drops the start of the next sample, as a read that was broken off does."""
        if self.fifo:
            self._sample(time_s + 1 / self.rate_hz)
            del self.fifo.content[: self.fifo.unit_bytes]

    def _write(self, time_s: float, register: int, value: int) -> None:
        if register not in self._registers:
            raise RunError(f"IMU register {register:#04x} was written, which is not modelled")
        if self.fifo and register == CTRL2_G and value not in (0, self._gyro_setting):
            raise RunError("the gyroscope was restarted at another rate or range")
        self._registers[register] = value
        if register == CTRL3_C and value & 1:
            self.reset(time_s, RESET_S)
        elif register in (CTRL1_XL, CTRL2_G):
            self._switch_sensor(time_s, register, on=value >> 4 > 0)
        elif register == MODE:
            self.fifo = self._start_fifo(time_s) if value & 7 else None

    def _read(self, time_s: float, register: int, count: int) -> bytes:
        if register == self._kind.data_register:
            return (self.fifo or self._kind(1)).pop(count)
        if register == STATUS:
            self._sample(time_s)
            found = (self.fifo or self._kind(1)).status()
        elif register == OUT_TEMP:
            if not self._conditions.has(Trouble.FROZEN, time_s):
                self._temperature += 1
            found = bytes((self._temperature % 5, 2))
        elif register == WHO_AM_I:
            wrong = self._conditions.has(Trouble.WRONG_IDENTITY, time_s)
            controls = (self._registers[each] for each in (CTRL1_XL, CTRL2_G, CTRL3_C))
            found = bytes((0x69 if wrong else self._kind.identity, *controls))
        else:
            found = b""
        if count > len(found):
            raise RunError(f"IMU register {register + len(found):#04x} is not modelled")
        return found[:count]

    def _start_fifo(self, time_s: float) -> Fifo:
        acc, gyro, signal = self._registers[CTRL1_XL], self._registers[CTRL2_G], self._signal
        fifo = self._kind(2 if gyro else 1)
        found = (
            RATES_HZ.get(acc >> 4) if not gyro or gyro >> 4 == acc >> 4 else None,
            ACC_RANGES_G[acc >> 2 & 3],
            GYRO_RANGES_DPS.get(gyro >> 1 & 7) if gyro else None,
        )
        wanted = (signal.rate_hz, signal.acc_range_g, signal.gyro_range_dps)
        if found != wanted:
            raise RunError(f"the IMU is set to {found} in Hz, g and deg/s; the model has {wanted}")
        if self._registers[MODE] & 7 != 6 or not fifo.stores_all(self._registers, acc >> 4):
            raise RunError("the IMU's FIFO is not set up to store every sample continuously")
        if self._registers[CTRL3_C] != 0x44:
            raise RunError("the IMU's FIFO needs block update and auto-increment")
        if time_s < self._settled_at_s:
            raise RunError("the IMU's FIFO was started before its filters had settled")

        if not self.first_samples:
            self._meter.restart(time_s)
        self._gyro_setting = gyro
        valid_from_s = time_s + (INVALID_SAMPLES + 1) / self.rate_hz
        self.origin_s = min(self.origin_s, valid_from_s)
        self.first_samples.append(math.ceil((valid_from_s - self.origin_s) * self.rate_hz))
        self._next_row = self.first_samples[-1] - INVALID_SAMPLES
        if gyro and len(self.first_samples) % 2:
            # Every other start falls between the two halves of a sample.
            fifo.push(_INVALID, None)
        return fifo

    def _switch_sensor(self, time_s: float, register: int, on: bool) -> None:
        self._meter.switch("gyroscope" if register == CTRL2_G else "accelerometer", on, time_s)
        self._settled_at_s = time_s + TURN_ON_S + SETTLING_SAMPLES / self.rate_hz
        if register == CTRL2_G:
            self._sample(time_s)
            self._gyro_from_s = time_s + TURN_ON_S if on else math.inf

    def _sample(self, time_s: float) -> None:
        if self.fifo is None:
            return
        due = math.floor((time_s - self.origin_s) * self.rate_hz) + 1
        if self._conditions.falls_silent:
            due = min(due, len(self._signal.counts) + self.fifo.held_back)
        troubles = {f.trouble for f in self._conditions.faults if f.start_s <= time_s < f.end_s}
        stuck = [part for trouble, part in _STUCK_BYTES.items() if trouble in troubles]
        for row in range(self._next_row, 0 if Trouble.NO_SAMPLES in troubles else due):
            # After the signal's end its last row repeats.
            sample = bytearray(self._rows[12 * row : 12 * row + 12] or self._rows[-12:])
            for part in stuck:
                sample[part] = self._last[part]
            self._last = _INVALID * 2 if row < self.first_samples[-1] else bytes(sample)
            self.fifo.push(self._last[:6], self._gyro_part(self.fifo, row))
        self._next_row = max(self._next_row, due)

    def _gyro_part(self, fifo: Fifo, row: int) -> bytes | None:
        time_s = self.origin_s + row / self.rate_hz
        if fifo.sensors == 1 or (time_s < self._gyro_from_s and not fifo.stores_idle_gyro):
            return None
        settled = time_s >= self._gyro_from_s + SETTLING_SAMPLES / self.rate_hz
        return self._last[6:] if settled else _INVALID
