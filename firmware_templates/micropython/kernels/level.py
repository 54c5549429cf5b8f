def level_log2_q15(x: int) -> int:
    exponent = exponent_of(x)
    top = x << (29 - exponent)
    index = (top >> 23) & 63
    below = _MANTISSA_LOG2_Q15[index]
    rise = _MANTISSA_LOG2_Q15[index + 1] - below
    return (exponent << 15) + below + (rise * ((top >> 11) & 0xFFF) >> 12)


def level_of(energy: int, floor_log2_q15: int) -> int:
    return max(level_log2_q15(energy | 1) - floor_log2_q15, 0)


def average(mean: int, x: int, age: int, longest: int) -> int:
    """One step of an average over 2^longest hops, which is shorter at the start."""
    return mean + ((x - mean) >> min(age, longest))


class Level:
    """A band's energy, as log2 over its noise floor in Q15, at three time scales."""

    def __init__(self, floor: int, floor_log2_q15: int) -> None:
        self.floor = floor
        self.floor_log2_q15 = floor_log2_q15
        self.energy = 0
        self.now = 0
        self.slow = 0
        self.peak = 0
        self.own = 0
        self.typical = 0

    def step(self, energy: int, age: int) -> None:
        self.energy = average(self.energy, energy + self.floor, age, 2)
        self.now = level_of(self.energy, self.floor_log2_q15)
        self.slow = average(self.slow, self.now, age, 3)
        self.peak = max(self.peak - _PEAK_FALL_Q15, self.now)

    def follow(self, energy: int, age: int) -> None:
        self.own = level_of(energy + self.floor, self.floor_log2_q15)
        self.typical = average(self.typical, self.own, age, 2)
        self.step(energy, age)


def level_feature(level: int) -> int:
    return (level + 1024) >> 11


def ratio_feature(upper: int, lower: int) -> int:
    return level_feature(upper - lower + _RATIO_OFFSET * 2048)
