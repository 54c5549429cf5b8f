def times(x: int, gain: int, shift: int) -> int:
    """x * gain >> shift, where the product may be wide but the result is not."""
    return (x >> shift) * gain + ((x & ((1 << shift) - 1)) * gain >> shift)


class Changes:
    """How three axes change from one step of the filters to the next."""

    def __init__(self, first_channel: int, gain: int, shift: int) -> None:
        self.first_channel = first_channel
        self.gain = gain
        self.shift = shift
        self.merged = [0, 0, 0]
        self.last = [0, 0, 0]
        self.change = [0, 0, 0]
        self.phase = 0

    def take(self, sample) -> bool:
        """Returns whether `change` is new."""
        self.phase = (self.phase + 1) % _MERGE
        for axis in range(3):
            self.merged[axis] += sample[self.first_channel + axis]
            if self.phase == 0:
                value = times(self.merged[axis], self.gain, self.shift)
                self.change[axis] = squarable(value - self.last[axis])
                self.last[axis] = value
                self.merged[axis] = 0
        return self.phase == 0


def network_input(level: int) -> int:
    return clamp((level + 256) >> 9, -2048, 2047)


def energy_input(energy: int, floor: int, floor_log2_q15: int) -> int:
    return network_input(level_of(energy + floor, floor_log2_q15))


class Rhythm:
    """How alike a vector is to what it was one hop ago, and two."""

    def __init__(self, floor: int) -> None:
        self.floor = floor
        self.last = [0, 0, 0]
        self.earlier = [0, 0, 0]

    def likeness(self, now: list[int], before: list[int]) -> int:
        together = apart = self.floor
        for axis in range(3):
            total = squarable(now[axis] + before[axis])
            difference = squarable(now[axis] - before[axis])
            together += total * total
            apart += difference * difference
        return network_input(level_of(together, 0) - level_of(apart, 0))

    def read(self, now: list[int], f: list[int], first: int) -> None:
        f[first] = self.likeness(now, self.last)
        f[first + 1] = self.likeness(now, self.earlier)
        for axis in range(3):
            self.earlier[axis] = self.last[axis]
            self.last[axis] = now[axis]


class Motion:
    """What the network is told of the acceleration in each hop."""

    def __init__(self) -> None:
        self.changes = Changes(0, _ACC_GAIN, _ACC_SHIFT)
        self.first = 0
        self.second = 0
        self.third = 0
        self.band = 0
        self.last_step = 0
        self.step_sum = 0
        self.tremble_sum = 0
        self.rhythm = Rhythm(_CHANGE_RHYTHM_FLOOR)

    def add(self, up_q13: list[int], sample) -> None:
        if not self.changes.take(sample):
            return
        d = self.changes.change
        x = (d[0] * up_q13[0] + d[1] * up_q13[1] + d[2] * up_q13[2]) >> 8
        self.first = x = (self.first * _FAST_KEEP + x * _FAST_TAKE) >> _FAST_SHIFT
        self.second = x = (self.second * _FAST_KEEP + x * _FAST_TAKE) >> _FAST_SHIFT
        self.third = x = (self.third * _FAST_KEEP + x * _FAST_TAKE) >> _FAST_SHIFT
        self.band = times(self.band + x, _SLOW_KEEP, _SLOW_SHIFT)
        step = squarable(self.band >> 3)
        tremble = squarable(step - self.last_step)
        self.last_step = step
        self.step_sum += step * step >> 4
        self.tremble_sum += tremble * tremble >> 4

    def read(self, bands: Trees, f: list[int]) -> None:
        f[_F_HOP_STEP] = network_input(bands.step.own)
        f[_F_HOP_TREMBLE] = network_input(bands.tremble.own)
        f[_F_HOP_STRIDE] = network_input(bands.stride.own)
        f[_F_HOP_LIFT] = energy_input(bands.lift_energy, _STRIDE_FLOOR, _STRIDE_FLOOR_LOG2_Q15)
        f[_F_HOP_TILT] = network_input(bands.tilt.now)
        f[_F_HOP_PEAK] = network_input(bands.stride.peak)
        f[_F_HOP_VERTICAL_STEP] = energy_input(
            self.step_sum, _UP_STEP_FLOOR, _UP_STEP_FLOOR_LOG2_Q15
        )
        f[_F_HOP_VERTICAL_TREMBLE] = energy_input(
            self.tremble_sum, _UP_TREMBLE_FLOOR, _UP_TREMBLE_FLOOR_LOG2_Q15
        )
        self.rhythm.read(bands.change_q13, f, _F_HOP_CHANGE_LIKE_1)

    def end_hop(self) -> None:
        self.step_sum = 0
        self.tremble_sum = 0
