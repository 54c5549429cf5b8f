"""The chip as a whole."""

from fogsmith_sim.boards.bench import Bench
from fogsmith_sim.boards.block import SystemControl
from fogsmith_sim.boards.machine import Machine
from fogsmith_sim.boards.rp2040.gpio import Gpio
from fogsmith_sim.boards.rp2040.resets import Resets
from fogsmith_sim.boards.rp2040.rom import BootRom
from fogsmith_sim.boards.rp2040.serial import I2c, Uart
from fogsmith_sim.boards.rp2040.timing import CRYSTAL_HZ, Clocks, Timer, Watchdog

TIMER_IRQ, IO_BANK0_IRQ = 0, 13


class Rp2040(Machine):
    core = "cortex-m0plus"
    clock_hz = CRYSTAL_HZ
    ram_bytes = 0x42000

    def __init__(self, bench: Bench, image: bytes) -> None:
        super().__init__(bench, image)
        self._nvic = SystemControl(self, TIMER_IRQ, IO_BANK0_IRQ)
        resets, clocks = Resets(self), Clocks(self)
        gpio = self._gpio = Gpio(self, resets)
        self._timer = Timer(self, Watchdog(self, clocks), self._nvic)
        resets.add(21, self._timer)
        for index in range(2):
            resets.add(3 + index, I2c(self, index, clocks, gpio))
            resets.add(22 + index, Uart(self, index, clocks))
        self._rom = BootRom(self, image)

    def wake_time_s(self) -> float:
        return self._nvic.sleep_until(self._timer.alarm_s, self._gpio.wake_s())

    def check_flash_readable(self) -> None:
        self._rom.check_readable()

    def trap(self) -> bool:
        return self._rom.trap()
