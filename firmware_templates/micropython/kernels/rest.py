class Rest:
    """The leg rests after some hops in which no sample lay far from where its hop began."""

    def __init__(self) -> None:
        self.anchor = [0, 0, 0]
        self.newest = [0, 0, 0]
        self.moved = False
        self.still_hops = 0

    def add(self, sample) -> None:
        squared = 0
        for axis in range(3):
            self.newest[axis] = sample[axis]
            away = squarable(sample[axis] - self.anchor[axis])
            squared += away * away
        if squared > _REST_RADIUS * _REST_RADIUS:
            self.moved = True

    def end_hop(self) -> bool:
        """Returns whether the leg rests."""
        self.still_hops = 0 if self.moved else min(self.still_hops + 1, _REST_HOPS)
        self.moved = False
        for axis in range(3):
            self.anchor[axis] = self.newest[axis]
        return self.still_hops == _REST_HOPS
