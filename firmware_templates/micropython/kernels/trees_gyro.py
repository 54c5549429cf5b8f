def mean_rate(total: int) -> int:
    return squarable((scale(total, _RATE_Q15, _RATE_SHIFT) + 1) >> 1)


def projected_rate(rate_q13: int) -> int:
    return squarable((rate_q13 + 4096) >> 13)


class TreesGyro:
    """Two more bands: turn is a hop's mean angular rate along gravity, and swing that across."""

    def __init__(self) -> None:
        self.acc = Trees()
        self.sum = [0, 0, 0]
        self.along = 0
        self.across = [0, 0, 0]
        self.swing = Level(_RATE_FLOOR, _RATE_FLOOR_LOG2_Q15)
        self.turn = Level(_RATE_FLOOR, _RATE_FLOOR_LOG2_Q15)

    def add_rates(self, sample) -> None:
        total = self.sum
        total[0] += sample[3]
        total[1] += sample[4]
        total[2] += sample[5]

    def add(self, sample) -> None:
        self.add_rates(sample)
        self.acc.add(sample)

    def read(self, f: list[int]) -> None:
        self.acc.read(f)
        total = self.sum
        x = mean_rate(total[0])
        y = mean_rate(total[1])
        z = mean_rate(total[2])
        total[0] = total[1] = total[2] = 0
        up = self.acc.up_q13
        swing = self.swing
        turn = self.turn
        self.along = projected_rate(x * up[0] + y * up[1] + z * up[2])
        self.across[0] = a = projected_rate(y * up[2] - z * up[1])
        self.across[1] = b = projected_rate(z * up[0] - x * up[2])
        self.across[2] = c = projected_rate(x * up[1] - y * up[0])
        swing.follow(a * a + b * b + c * c, self.acc.age)
        turn.follow(self.along * self.along, self.acc.age)
        f[_F_SWING] = level_feature(swing.now)
        f[_F_SWING_SLOW] = level_feature(swing.slow)
        f[_F_TURN] = level_feature(turn.now)
        f[_F_TURN_SLOW] = level_feature(turn.slow)
        f[_F_SWING_TO_PEAK] = ratio_feature(swing.now, swing.peak)
        f[_F_SWING_SLOW_TO_PEAK] = ratio_feature(swing.slow, swing.peak)
        f[_F_SWING_TO_SLOW] = ratio_feature(swing.now, swing.slow)
        f[_F_TURN_TO_SWING] = ratio_feature(turn.now, swing.now)
        f[_F_TREMBLE_TO_SWING] = ratio_feature(self.acc.tremble.now, swing.now)
        f[_F_SWING_TYPICAL] = level_feature(swing.typical)
        f[_F_TURN_TYPICAL] = level_feature(turn.typical)
        f[_F_TURN_TYPICAL_TO_PEAK] = ratio_feature(turn.typical, turn.peak)
        f[_F_TURN_TYPICAL_TO_NOW] = ratio_feature(turn.typical, turn.now)
