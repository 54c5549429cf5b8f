class RecurrentGyro:
    """The trees' features, and the network's verdict as one more. The gyroscope counts as reading
    zero while the leg rests, and for a few hops after."""

    def __init__(self) -> None:
        self.rest = Rest()
        self.bands = TreesGyro()
        self.motion = Motion()
        self.rotation = Rotation()
        self.network = Network()
        self.ignored_hops = 0

    def add(self, sample) -> None:
        self.rest.add(sample)
        self.bands.acc.add(sample)
        self.motion.add(self.bands.acc.up_q13, sample)
        if self.ignored_hops == 0:
            self.bands.add_rates(sample)
            self.rotation.add(sample)

    def read(self, f: list[int]) -> None:
        self.bands.read(f)
        if self.rest.end_hop():
            f[_F_RESTING] = 1
            skip_network(f)
            self.ignored_hops = _WAKE_HOPS + 1  # The hop in which it wakes is one more.
        else:
            f[_F_RESTING] = 0
            self.motion.read(self.bands.acc, f)
            self.rotation.read(self.bands, f)
            self.network.step(f)
            self.ignored_hops = max(self.ignored_hops - 1, 0)
        self.motion.end_hop()
        self.rotation.end_hop(self.ignored_hops > 0)
