"""The chip as a whole, and its flash controller."""

from fogsmith_sim.boards.bench import Bench
from fogsmith_sim.boards.block import Block, SystemControl
from fogsmith_sim.boards.machine import Machine
from fogsmith_sim.boards.nrf52840.gpio import Gpio, Gpiote
from fogsmith_sim.boards.nrf52840.saadc import Saadc
from fogsmith_sim.boards.nrf52840.serial import Twim, Uarte
from fogsmith_sim.boards.nrf52840.timing import Clock, Rtc, Watchdog

GPIOTE_IRQ, RTC1_IRQ, RTC2_IRQ = 6, 17, 36
ERASE_S = 0.085
WRITE_S = 41e-6


class Nvmc(Block):
    """Code that runs from flash stalls until an erase or a write is done."""

    def __init__(self, machine: Machine) -> None:
        super().__init__(machine, "NVMC", 0x4001E000)
        self.on_read(0x400, lambda: 1)
        self.setting(0x504, "CONFIG")
        self.on_write(0x508, self._erase)
        self.setting(0x540, "ICACHECNF")

    def write(self, address: int, word: int) -> None:
        if self.values["CONFIG"] != 1:
            raise self.error("is not set to write, and flash was written")
        self.bench.flash_to_change(address).program(address, word)
        self.bench.time_s = self.bench.occupy("flash", WRITE_S)

    def _erase(self, address: int) -> None:
        if self.values["CONFIG"] != 2:
            raise self.error("is not set to erase, and flash was erased")
        self.bench.flash_to_change(address).erase(address)
        self.bench.time_s = self.bench.occupy("flash", ERASE_S)


class Nrf52840(Machine):
    core = "cortex-m4"
    clock_hz = 64e6
    ram_bytes = 0x40000

    def __init__(self, bench: Bench, image: bytes) -> None:
        super().__init__(bench, image)
        self._nvic = SystemControl(self, RTC2_IRQ, GPIOTE_IRQ, left_enabled=1 << RTC1_IRQ)
        self._nvmc = Nvmc(self)
        clock, gpio = Clock(self), Gpio(self)
        self._rtc = Rtc(self, clock, self._nvic)
        self._gpiote = Gpiote(self, gpio)
        Saadc(self)
        Watchdog(self)
        Twim(self, gpio)
        Uarte(self, gpio, clock)
        self.jump(self.word(self.image_start + 4), stack=self.word(self.image_start))

    def wake_time_s(self) -> float:
        if self._nvmc.values["CONFIG"]:
            raise self._nvmc.error("was left able to change the flash")
        return self._nvic.sleep_until(self._rtc.alarm_s, self._gpiote.wake_s())

    def write_unlisted(self, address: int, value: int) -> None:
        if self.bench.flash_at(address):
            self._nvmc.write(address, value)
        else:
            super().write_unlisted(address, value)
