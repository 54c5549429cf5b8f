"""The I2C controllers and the UARTs."""

import math

from fogsmith_sim.boards.bench import Mishap
from fogsmith_sim.boards.block import Block
from fogsmith_sim.boards.machine import Machine
from fogsmith_sim.boards.rp2040.gpio import Gpio
from fogsmith_sim.boards.rp2040.timing import CRYSTAL_HZ, Clocks

READ, STOP = 1 << 8, 1 << 9
TX_ABRT, STOP_DET = 1 << 6, 1 << 9
FAST_MASTER_WITH_RESTART = 0x65
I2C_QUEUE = 16
UART_QUEUE = 32
BUSY, TX_FULL = 1 << 3, 1 << 5


class I2c(Block):
    def __init__(self, machine: Machine, index: int, clocks: Clocks, gpio: Gpio) -> None:
        super().__init__(machine, f"I2C{index}", 0x40044000 + 0x4000 * index)
        self._index = index
        self._clocks = clocks
        self._gpio = gpio
        self.setting(0x00, "IC_CON", FAST_MASTER_WITH_RESTART)
        self.setting(0x04, "IC_TAR", 0x55)
        self.on_write(0x10, self._queue)
        self.on_read(0x10, self._take)
        self.setting(0x1C, "IC_FS_SCL_HCNT", 6)
        self.setting(0x20, "IC_FS_SCL_LCNT", 13)
        self.on_read(0x34, lambda: self._events if self.poll(self._done_s) else 0)
        self.on_read(0x40, self._clear_events)
        self.setting(0x6C, "IC_ENABLE")
        self.on_read(0x78, lambda: len(self._received) * (self.bench.time_s >= self._done_s))
        self.setting(0x7C, "IC_SDA_HOLD", 1)
        self.setting(0xA0, "IC_FS_SPKLEN", 7)
        self.reset()

    def reset(self) -> None:
        super().reset()
        self._commands: list[int] = []
        self._received = bytearray()
        self._events = 0
        self._done_s = 0.0
        self._bit_s = math.inf

    def changed(self, name: str) -> None:
        if self.values["IC_ENABLE"] and name != "IC_ENABLE":
            raise self.error(f"ignores {name} while it is enabled")
        if self.values["IC_ENABLE"]:
            self._bit_s = self._checked_bit_s()

    def _checked_bit_s(self) -> float:
        self._clocks.require_crystal(self)
        high, low, spike, hold = (
            self.values[f"IC_{name}"]
            for name in ("FS_SCL_HCNT", "FS_SCL_LCNT", "FS_SPKLEN", "SDA_HOLD")
        )
        high_s, low_s = (high + spike + 7) / CRYSTAL_HZ, (low + 1) / CRYSTAL_HZ
        countable = high > spike + 5 and low > spike + 7 and hold <= low - 2
        in_time = low_s >= 1.3e-6 and high_s + low_s >= 2.5e-6 and hold / CRYSTAL_HZ >= 3e-7
        if self.values["IC_CON"] != FAST_MASTER_WITH_RESTART or not (countable and in_time):
            raise self.error("is not set up as a master that keeps to fast mode's timing")
        return high_s + low_s

    def _queue(self, command: int) -> None:
        if not self.values["IC_ENABLE"] or self._events or self.bench.time_s < self._done_s:
            raise self.error("was given a command while disabled, busy or with old events set")
        self._commands.append(command)
        if len(self._commands) > I2C_QUEUE:
            raise self.error("was given more commands than its queue holds")
        if not command & STOP:
            return
        commands, self._commands = self._commands, []
        out = bytes(each & 0xFF for each in commands if not each & READ)
        if not out or any(each & READ for each in commands[: len(out)]):
            raise self.error("was given a transfer that does not start with its writes")
        sda, scl = self._gpio.i2c_pins(self._index)
        result = self.bench.i2c(sda, scl, self.values["IC_TAR"], out, len(commands) - len(out))
        self._done_s = self.bench.occupy("i2c", 9 * (len(commands) + 2) * self._bit_s)
        if result is Mishap.CLOCK_HELD:
            self._done_s = math.inf
        elif isinstance(result, Mishap):
            self._events = TX_ABRT if result is Mishap.DATA_HELD else TX_ABRT | STOP_DET
        else:
            self._events = STOP_DET
            self._received += result

    def _take(self) -> int:
        if not self._received or self.bench.time_s < self._done_s:
            raise self.error("was read before a byte had arrived")
        return self._received.pop(0)

    def _clear_events(self) -> int:
        self._events = 0
        return 0


class Uart(Block):
    def __init__(self, machine: Machine, index: int, clocks: Clocks) -> None:
        super().__init__(machine, f"UART{index}", 0x40034000 + 0x4000 * index)
        self._index = index
        self._clocks = clocks
        self._baud = 1.0
        self._empty_s = 0.0
        self.on_write(0x00, self._send)
        self.on_read(0x18, self._flags)
        self.setting(0x24, "IBRD")
        self.setting(0x28, "FBRD")
        self.setting(0x2C, "LCR_H")
        self.setting(0x30, "CR", 0x300)

    @property
    def _room_s(self) -> float:
        return self._empty_s - (UART_QUEUE - 1) * 10 / self._baud

    def _flags(self) -> int:
        if not self.poll(self._room_s):
            return TX_FULL | BUSY
        return BUSY if self.bench.time_s < self._empty_s else 0

    def reset(self) -> None:
        if self.bench.time_s < self._empty_s:
            raise self.error("was reset in the middle of a line")
        super().reset()

    def changed(self, name: str) -> None:
        self._clocks.require_crystal(self)
        if self._clocks.values["PERI_CTRL"] != 1 << 11:
            raise self.error("was used without clk_peri")
        if name == "LCR_H":
            # The divisor takes effect only now.
            divisor = 64 * self.values["IBRD"] + self.values["FBRD"]
            self._baud = 4 * CRYSTAL_HZ / max(divisor, 1)

    def _send(self, byte: int) -> None:
        if self.values["CR"] & 0x101 != 0x101 or self.values["LCR_H"] != 0x70:
            raise self.error("is not enabled to send 8N1 through its queue")
        pin = self.bench.wiring.pins["uart_tx"]
        if pin not in ((0, 12, 16, 28), (4, 8, 20, 24))[self._index]:
            raise self.error(f"cannot be routed to GPIO{pin}")
        if self.bench.time_s < self._room_s:
            raise self.error("was given a byte while its queue was full")
        self.bench.uart(self._baud, bytes((byte & 0xFF,)))
        self._empty_s = max(self._empty_s, self.bench.time_s) + 10 / self._baud
        self.bench.meter.add("uart", 10 / self._baud)
        self.bench.busy_until_s = self._empty_s
