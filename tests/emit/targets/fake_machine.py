"""Stands in for `machine` and `time` under MicroPython: pins, timers, and an LSM6DSOX's FIFO.

While samples flow the heap is locked, so nothing on that path may allocate, here or in main.py."""

import sys

from micropython import heap_lock, heap_unlock

CUE_GPIO, TRIGGER_GPIO = 25, 15
now_ms = 0
changes = [0] * 200
edges_ms = [0] * 200
driven = {}
mem32 = {}


class Pin:
    OUT = 1
    changed = edges = 0

    def __init__(self, number, mode=None, value=0):
        self.number, self.level = number, value
        if mode == Pin.OUT:
            driven[number] = self

    def value(self, level):
        if self.number == CUE_GPIO and level != self.level:
            edges_ms[Pin.edges] = now_ms
            Pin.edges += 1
        if self.number == TRIGGER_GPIO and level != self.level:
            changes[Pin.changed] = int(level)
            changes[Pin.changed + 1] = I2C.taken
            Pin.changed += 2
        self.level = level


class Timer:
    PERIODIC = 1
    running = None

    def __init__(self, number, mode, period, callback):
        self.period, self.callback = period, callback
        Timer.running = self


class BiteError(BaseException):
    pass


class WDT:
    fed_ms = timeout = None

    def __init__(self, timeout):
        WDT.fed_ms, WDT.timeout = now_ms, timeout

    def feed(self):
        WDT.fed_ms = now_ms


class I2C:
    samples = fault = None
    taken = 0

    def __init__(self, bus, sda, scl, freq):
        assert (bus, sda.number, scl.number) == (0, 12, 13)
        self.registers = bytearray(128)
        self.started_ms = None
        self.next = 0
        self.locked = False

    def readfrom_mem(self, address, register, count):
        assert (address, register) == (0x6A, 0x0F)
        if self.started_ms is not None:
            raise KeyboardInterrupt  # main.py has seen the fault, and is starting again.
        return b"\x6c"

    def writeto_mem(self, address, register, data):
        self.registers[register] = data[0]
        if (register, data[0]) == (0x0A, 6):
            print("settings", *(f"{self.registers[r]:02X}" for r in (0x09, 0x10, 0x11, 0x12)))
            self.started_ms = now_ms
            self.fill()

    def fill(self):
        """Entries come in either order, and the FIFO starts between the two of one sample."""
        self.tags = [1, 2] if self.registers[0x09] >> 4 else [2]
        self.fifo = [bytes([2 << 3 | 6]) + bytes(6)] * (len(self.tags) - 1)
        for index, sample in enumerate(self.samples):
            for tag in self.tags if index % 3 == 0 else reversed(self.tags):
                axes = sample[3:] if tag == 1 else sample[:3]
                words = b"".join((axis & 0xFFFF).to_bytes(2, "little") for axis in axes)
                self.fifo.append(bytes([tag << 3 | index % 4 << 1]) + words)

    def readfrom_mem_into(self, address, register, buffer):
        if register == 0x78:
            for index in range(7):
                buffer[index] = self.fifo[self.next][index]
            self.next += 1
            I2C.taken = (self.next + 1 - len(self.tags)) // len(self.tags)
            return
        assert register == 0x3A
        done = self.next == len(self.fifo)
        if self.locked == done:
            heap_unlock() if done else heap_lock()
            self.locked = not done
        while done and self.fault == "hang":
            sleep_ms(1)
        if done and self.fault in ("bus", "ctrl-c"):
            raise OSError("EIO") if self.fault == "bus" else KeyboardInterrupt
        level = min((now_ms - self.started_ms) // 7, len(self.fifo)) - self.next
        buffer[0] = level & 255
        buffer[1] = level >> 8 | (0x40 if done and self.fault == "overrun" else 0)


def sleep_ms(duration):
    global now_ms
    for _ in range(duration):
        now_ms += 1
        if Timer.running and now_ms % Timer.running.period == 0:
            Timer.running.callback(Timer.running)
        if WDT.timeout and now_ms - WDT.fed_ms > WDT.timeout:
            raise BiteError


def ticks_ms():
    return now_ms


def ticks_diff(later, earlier):
    return later - earlier


def run(samples, fault):
    """Plays the samples and then the fault to main.py, and prints what it did to the pins."""
    sys.modules["machine"] = sys.modules["time"] = sys.modules[__name__]
    I2C.samples, I2C.fault = samples, fault
    import main

    try:
        main.main()
    except KeyboardInterrupt:
        print("watchdog stopped:", mem32 == {0x40058000 + 0x3000: 1 << 30})
    except BiteError:
        print("the watchdog reset the board")
    print("low", sorted(number for number, pin in driven.items() if not pin.level))
    print("edges", edges_ms[: Pin.edges])
    print("changes", changes[: Pin.changed])
