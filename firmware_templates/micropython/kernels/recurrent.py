class Recurrent:
    """The trees' features, and the network's verdict as one more."""

    def __init__(self) -> None:
        self.rest = Rest()
        self.bands = Trees()
        self.motion = Motion()
        self.network = Network()

    def add(self, sample) -> None:
        self.rest.add(sample)
        self.bands.add(sample)
        self.motion.add(self.bands.up_q13, sample)

    def read(self, f: list[int]) -> None:
        self.bands.read(f)
        if self.rest.end_hop():
            f[_F_RESTING] = 1
            skip_network(f)
        else:
            f[_F_RESTING] = 0
            self.motion.read(self.bands, f)
            self.network.step(f)
        self.motion.end_hop()
