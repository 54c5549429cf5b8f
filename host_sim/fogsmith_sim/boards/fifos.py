"""The two LSM6 chips, by what sets them apart: their FIFOs."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from itertools import groupby
from typing import ClassVar

from fogsmith_sim.errors import RunError

MODE = 0x0A
STATUS = 0x3A


class Fifo(ABC):
    identity: ClassVar[int]
    data_register: ClassVar[int]
    unit_bytes: ClassVar[int]
    """What the level counts, and what a read must not split."""
    held_back: ClassVar[int]
    """The samples that a careful driver never reads, until a newer one comes."""
    stores_idle_gyro: ClassVar[bool]
    """Whether a gyroscope that is powered down keeps its place in each sample."""
    capacity_bytes: ClassVar[int]
    defaults: ClassVar[dict[int, int]]
    """The chip's own control registers."""

    def __init__(self, sensors: int) -> None:
        self.sensors = sensors
        self.content = bytearray()
        self.overrun = False
        self._pushed = 0

    @property
    @abstractmethod
    def samples(self) -> int:
        """Counting one that is partly read."""

    def push(self, acc: bytes, gyro: bytes | None) -> None:
        self._pushed += 1
        self.content += self._encode(acc, gyro)
        if len(self.content) > self.capacity_bytes:
            self.overrun = True
            del self.content[: -self.capacity_bytes]

    def pop(self, count: int) -> bytes:
        if count % self.unit_bytes or count > len(self.content):
            raise RunError(f"{count} bytes were read from an IMU FIFO of {len(self.content)}")
        taken = bytes(self.content[:count])
        del self.content[:count]
        return taken

    @abstractmethod
    def status(self) -> bytes: ...

    @abstractmethod
    def stores_all(self, registers: Mapping[int, int], rate_code: int) -> bool:
        """Whether it is set up to store every sample of the sensors that are on."""

    @abstractmethod
    def _encode(self, acc: bytes, gyro: bytes | None) -> bytes: ...


class Lsm6ds3trc(Fifo):
    identity = 0x6A
    data_register = 0x3E
    unit_bytes = 2
    held_back = 1
    stores_idle_gyro = True
    capacity_bytes = 4096
    defaults: ClassVar = {0x08: 0}

    @property
    def samples(self) -> int:
        return -(-len(self.content) // (6 * self.sensors))

    def status(self) -> bytes:
        words = len(self.content) // 2
        flags = 0x60 * self.overrun | 0x10 * (words == 0)
        # The level has 11 bits, so a full FIFO reads as 0.
        return bytes((words & 0xFF, flags | words >> 8 & 7, -words % (3 * self.sensors), 0))

    def stores_all(self, registers: Mapping[int, int], rate_code: int) -> bool:
        return registers[MODE] >> 3 == rate_code and registers[0x08] == (1, 9)[self.sensors - 1]

    def _encode(self, acc: bytes, gyro: bytes | None) -> bytes:
        return (gyro or b"") + acc


class Lsm6dsox(Fifo):
    identity = 0x6C
    data_register = 0x78
    unit_bytes = 7
    held_back = 0
    stores_idle_gyro = False
    capacity_bytes = 512 * 7
    defaults: ClassVar = {0x09: 0, 0x18: 0xE0}

    @property
    def samples(self) -> int:
        return len(list(groupby(tag & 6 for tag in self.content[::7])))

    def status(self) -> bytes:
        entries = len(self.content) // 7
        return bytes((entries & 0xFF, 0x68 * self.overrun | entries >> 8))

    def stores_all(self, registers: Mapping[int, int], rate_code: int) -> bool:
        rates = rate_code | (rate_code << 4 if self.sensors == 2 else 0)
        return registers[0x09] == rates and registers[MODE] >> 3 == 0 and registers[0x18] == 0xE2

    def _encode(self, acc: bytes, gyro: bytes | None) -> bytes:
        entries = [self._tag(2) + acc] + ([self._tag(1) + gyro] if gyro else [])
        # The order within a time slot is not promised, so it changes.
        return b"".join(entries if self._pushed % 3 else reversed(entries))

    def _tag(self, sensor: int) -> bytes:
        tag = sensor << 3 | self._pushed % 4 << 1
        return bytes((tag | tag.bit_count() % 2,))


FIFOS: dict[str, type[Fifo]] = {"lsm6ds3tr-c": Lsm6ds3trc, "lsm6dsox": Lsm6dsox}
