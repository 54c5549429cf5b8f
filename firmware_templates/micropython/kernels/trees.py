def in_filter_range(x: int) -> int:
    return clamp(x, -0x800000, 0x7FFFFF)


def squarable(x: int) -> int:
    """Saturates, so that three squares stay below 2^30."""
    return -16384 if x < -16384 else 16383 if x > 16383 else x


class Axis:
    """Four low-passes in a row, and what a hop sums of them."""

    def __init__(self) -> None:
        self.first = 0
        self.second = 0
        self.third = 0
        self.fourth = 0
        self.last_step = 0
        self.merged = 0
        self.sum = 0
        self.mean = 0
        self.gravity = 0
        self.posture = 0

    def start(self, count: int) -> None:
        """As if the first sample had always been there, or gravity would ring the filters."""
        self.first = self.second = self.third = self.fourth = count * _MERGE * _GAIN

    def filter(self) -> int:
        """Takes the merged counts, and returns the step band."""
        x = self.merged * _GAIN
        self.merged = 0
        self.first = x = (self.first * _FAST_KEEP + x * _FAST_TAKE) >> _FAST_SHIFT
        self.second = x = (self.second * _FAST_KEEP + x * _FAST_TAKE) >> _FAST_SHIFT
        self.third = x = (self.third * _FAST_KEEP + x * _FAST_TAKE) >> _FAST_SHIFT
        self.fourth = slow = (self.fourth * _SLOW_KEEP + x * _SLOW_TAKE) >> _SLOW_SHIFT
        self.sum += slow
        return squarable((x - slow) >> 5)


class Trees:
    """Five bands of acceleration, which no rotation or mirroring of the sensor changes."""

    def __init__(self) -> None:
        self.started = False
        self.phase = 0
        self.hops = 0
        self.age = 0
        self.up_q13 = [0, 0, 0]
        self.change_q13 = [0, 0, 0]
        self.lift_energy = 0
        self.tremble_sum = 0
        self.step_sum = 0
        self.axes = (Axis(), Axis(), Axis())
        self.tremble = Level(_TREMBLE_FLOOR, _TREMBLE_FLOOR_LOG2_Q15)
        self.step = Level(_STEP_FLOOR, _STEP_FLOOR_LOG2_Q15)
        self.stride = Level(_STRIDE_FLOOR, _STRIDE_FLOOR_LOG2_Q15)
        self.lift = Level(_STRIDE_FLOOR, _STRIDE_FLOOR_LOG2_Q15)
        self.tilt = Level(_TILT_FLOOR, _TILT_FLOOR_LOG2_Q15)

    def add(self, sample) -> None:
        self.phase = (self.phase + 1) % _MERGE
        for index in range(3):
            axis = self.axes[index]
            if not self.started:
                axis.start(sample[index])
            axis.merged += sample[index]
            if self.phase == 0:
                step = axis.filter()
                tremble = step - axis.last_step
                axis.last_step = step
                self.step_sum += step * step >> 4
                self.tremble_sum += tremble * tremble >> 6
        self.started = True

    def end_hop(self) -> None:
        first = self.hops == 0
        self.hops = min(self.hops + 1, 64)
        self.age = age = exponent_of(self.hops)
        stride = tilt = 0
        rise = 4096
        for index in range(3):
            axis = self.axes[index]
            mean = in_filter_range(scale(axis.sum, _MEAN_Q15, _MEAN_SHIFT))
            change = 0 if first else squarable((mean - axis.mean + 16) >> 5)
            self.change_q13[index] = change
            axis.sum = 0
            axis.mean = mean
            axis.gravity = average(axis.gravity, mean, age, 3)
            # Rounding down leaves gravity 4 low, and posture 28 lower still.
            axis.posture = in_filter_range(average(axis.posture, mean + 28, age, 6))
            self.up_q13[index] = up = squarable((axis.gravity + 4 + 16) >> 5)
            lean = squarable((axis.gravity - axis.posture + 8) >> 4)
            stride += change * change
            rise += change * up
            tilt += lean * lean
        rise = squarable(rise >> 13)
        self.lift_energy = rise * rise
        self.tremble.follow(self.tremble_sum, age)
        self.step.follow(self.step_sum, age)
        self.stride.follow(stride, age)
        self.lift.step(self.lift_energy, age)
        self.tilt.step(tilt, age)
        self.tremble_sum = 0
        self.step_sum = 0

    def read(self, f: list[int]) -> None:
        self.end_hop()
        tremble = self.tremble
        step = self.step
        stride = self.stride
        lift = self.lift
        f[_F_TREMBLE] = level_feature(tremble.now)
        f[_F_STRIDE] = level_feature(stride.now)
        f[_F_STRIDE_SLOW] = level_feature(stride.slow)
        f[_F_TILT] = level_feature(self.tilt.now)
        f[_F_TREMBLE_TO_PEAK] = ratio_feature(tremble.now, tremble.peak)
        f[_F_STEP_TO_PEAK] = ratio_feature(step.now, step.peak)
        f[_F_STRIDE_TO_PEAK] = ratio_feature(stride.now, stride.peak)
        f[_F_LIFT_TO_PEAK] = ratio_feature(lift.now, lift.peak)
        f[_F_STEP_TO_SLOW] = ratio_feature(step.now, step.slow)
        f[_F_TREMBLE_TO_STEP] = ratio_feature(tremble.now, step.now)
        f[_F_TREMBLE_TO_STEP_SLOW] = ratio_feature(tremble.slow, step.slow)
        f[_F_TREMBLE_TO_STRIDE] = ratio_feature(tremble.now, stride.now)
        f[_F_TREMBLE_TO_STRIDE_SLOW] = ratio_feature(tremble.slow, stride.slow)
        f[_F_STEP_TO_STRIDE] = ratio_feature(step.now, stride.now)
        f[_F_STEP_TO_STRIDE_SLOW] = ratio_feature(step.slow, stride.slow)
        f[_F_STRIDE_TO_LIFT] = ratio_feature(stride.now, lift.now)
        f[_F_STRIDE_TO_LIFT_SLOW] = ratio_feature(stride.slow, lift.slow)
        f[_F_TREMBLE_TO_LIFT_SLOW] = ratio_feature(tremble.slow, lift.slow)
        f[_F_TREMBLE_TO_STEP_TYPICAL] = ratio_feature(tremble.typical, step.typical)
        f[_F_TREMBLE_TO_STRIDE_TYPICAL] = ratio_feature(tremble.typical, stride.typical)
        f[_F_STEP_TO_STRIDE_TYPICAL] = ratio_feature(step.typical, stride.typical)
        f[_F_TREMBLE_TYPICAL_TO_PEAK] = ratio_feature(tremble.typical, tremble.peak)
        f[_F_STEP_TYPICAL_TO_PEAK] = ratio_feature(step.typical, step.peak)
