class Rotation:
    """What the network is told of the rotation in each hop."""

    def __init__(self) -> None:
        self.changes = Changes(3, _GYRO_GAIN, _GYRO_SHIFT)
        self.jitter_sum = 0
        self.turning = 0
        self.rhythm = Rhythm(_SWING_RHYTHM_FLOOR)

    def add(self, sample) -> None:
        if self.changes.take(sample):
            d = self.changes.change
            self.jitter_sum += (d[0] * d[0] + d[1] * d[1] + d[2] * d[2]) >> 4

    def read(self, bands: TreesGyro, f: list[int]) -> None:
        self.turning += bands.along - (self.turning >> 3)
        turning = squarable(self.turning >> 3)
        f[_F_HOP_SWING] = network_input(bands.swing.own)
        f[_F_HOP_TURN] = network_input(bands.turn.own)
        f[_F_HOP_TURNING] = energy_input(turning * turning, _RATE_FLOOR, _RATE_FLOOR_LOG2_Q15)
        f[_F_HOP_JITTER] = energy_input(self.jitter_sum, _JITTER_FLOOR, _JITTER_FLOOR_LOG2_Q15)
        self.rhythm.read(bands.across, f, _F_HOP_SWING_LIKE_1)

    def end_hop(self, ignored: bool) -> None:
        """An ignored gyroscope counts as reading zero."""
        self.jitter_sum = 0
        if ignored:
            for axis in range(3):
                self.changes.last[axis] = 0
