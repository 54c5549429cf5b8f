"""A region of NOR flash. It keeps its contents from run to run, and can lose power at any step."""

import random
from collections import Counter

from fogsmith_sim.errors import RunError

SECTOR_BYTES = 4096
_BLANK = 0xFFFFFFFF


class PowerCut(Exception):
    """Ends a run."""


class Flash:
    def __init__(self, region: range, content: bytes | None = None) -> None:
        self.region = region
        self.content = bytearray(b"\xff" * len(region) if content is None else content)
        self.erases: Counter[int] = Counter()
        self.steps = 0
        """So far: one for each word programmed, and two for each erase."""
        self.cut_at_step: int | None = None
        self.protected = False
        """The running image has no business changing it."""
        self.worn_out = False
        """Programming then leaves each word's lowest bit set."""
        self.worn_sectors: set[int] = set()
        """The same, for only the sectors at these addresses."""
        self._weak: set[int] = set()

    def read(self, address: int, size: int = 4) -> int:
        start = address - self.region.start
        return int.from_bytes(self.content[start : start + size], "little")

    def program(self, address: int, word: int) -> None:
        self._check(address, 4, "programmed")
        if word == _BLANK:
            return
        sector = address - address % SECTOR_BYTES
        if self.read(address) != _BLANK or sector in self._weak:
            raise RunError(f"flash at {address:#x} was programmed without a complete erase")
        cut = self._step()
        worn = self.worn_out or sector in self.worn_sectors
        unchanged_bits = random.Random(self.steps).getrandbits(32) if cut else int(worn)
        start = address - self.region.start
        self.content[start : start + 4] = (word | unchanged_bits).to_bytes(4, "little")
        if cut:
            raise PowerCut

    def erase(self, address: int) -> None:
        self._check(address, SECTOR_BYTES, "erased")
        self.erases[address] += 1
        self._weak.add(address)
        start = address - self.region.start
        if self._step():
            # Early on, some cells have changed and others have not.
            chance = random.Random(self.steps)
            for offset in chance.sample(range(SECTOR_BYTES), 100):
                self.content[start + offset] |= chance.getrandbits(8)
            raise PowerCut
        self.content[start : start + SECTOR_BYTES] = b"\xff" * SECTOR_BYTES
        if self._step():
            # Late on, the sector reads as blank but cannot be trusted with data.
            raise PowerCut
        self._weak.remove(address)

    def _step(self) -> bool:
        self.steps += 1
        return self.steps == self.cut_at_step

    def _check(self, address: int, alignment: int, verb: str) -> None:
        if address % alignment:
            raise RunError(f"flash was {verb} at {address:#x}, not a multiple of {alignment}")
