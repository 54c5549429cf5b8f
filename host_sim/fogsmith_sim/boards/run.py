"""Powers a board on, and runs it until its IMU's signal has been read."""

from collections.abc import Callable, Mapping, Sequence

from fogsmith_sim.boards.bench import Bench
from fogsmith_sim.boards.flash import Flash, PowerCut
from fogsmith_sim.boards.machine import RAM, Machine, WatchdogReset
from fogsmith_sim.boards.nrf52840.chip import Nrf52840
from fogsmith_sim.boards.rp2040.chip import Rp2040
from fogsmith_sim.boards.setup import Conditions, Signal, Trouble, Wiring
from fogsmith_sim.boards.trace import Trace
from fogsmith_sim.errors import RunError

MACHINES: dict[str, Callable[[Bench, bytes], Machine]] = {"nrf52840": Nrf52840, "rp2040": Rp2040}
_LINGER_S = 3.0
# For firmware to miss the samples, and store what it has.
_SILENT_LINGER_S = 1.8
_ENDLESS_LOOP = b"\xfe\xe7"
_HARD_FAULT_VECTOR = 12


def flashed(blocks: Mapping[int, bytes], wiring: Wiring) -> bytes:
    """The flash from the image's start, after a bootloader has written these blocks."""
    image = bytearray()
    for address, content in sorted(blocks.items()):
        if address not in wiring.image or address + len(content) > wiring.image.stop:
            raise RunError(f"the image writes to {address:#x}, outside the flash that is its own")
        if address != wiring.image.start + len(image) or len(content) != 256:
            raise RunError(f"the image has a hole or a part page at {address:#x}")
        image += content
    if not image:
        raise RunError("the image is empty")
    return bytes(image)


def run_board(
    wiring: Wiring,
    image: bytes,
    signal: Signal,
    flashes: Sequence[Flash],
    conditions: Conditions | None = None,
    advance: Callable[[float], object] = lambda seconds: None,
) -> Trace:
    """`advance` hears of each further stretch of the board's time."""
    bench = Bench(wiring, flashes, signal, conditions or Conditions())
    silent_end, reported_s = bench.conditions.falls_silent, 0.0
    to_come = sorted(bench.conditions.faults, key=lambda fault: -fault.start_s)
    linger_s = _SILENT_LINGER_S if silent_end else _LINGER_S
    meter_s = bench.conditions.metered_from_s
    rows, imu = len(signal.counts), bench.imu

    def overdue() -> bool:
        if not imu.first_samples:
            return bench.time_s > bench.conditions.patience_s
        return bench.time_s > imu.origin_s + rows / imu.rate_hz + linger_s

    machine = MACHINES[wiring.mcu](bench, image)
    while not overdue():
        try:
            if not machine.step():
                continue
            if bench.time_s < bench.busy_until_s:
                machine.sleep()
                continue
            if not silent_end and imu.rows_read >= rows:
                break
            if meter_s is not None and bench.time_s >= imu.origin_s + meter_s:
                bench.meter.restart(bench.time_s)
                meter_s = None
            if bench.time_s > reported_s + 10:
                advance(bench.time_s - reported_s)
                reported_s = bench.time_s
            due = to_come and to_come[-1].start_s <= bench.time_s
            if not (due and _inject(to_come.pop().trouble, machine)):
                machine.sleep()
        except WatchdogReset:
            bench.trace.watchdog_resets_s.append(bench.time_s)
            bench.release_pins()
            machine = MACHINES[wiring.mcu](bench, image)
        except PowerCut:
            bench.trace.power_cut = True
            break
    trace = bench.trace
    trace.end_s, trace.origin_s = bench.time_s, imu.origin_s
    if silent_end:
        trace.silent_from_s = imu.origin_s + rows / imu.rate_hz
    trace.metered_s, trace.loads_s = bench.meter.read(bench.time_s)
    return trace


def _inject(trouble: Trouble, machine: Machine) -> bool:
    """Brings on a trouble that happens once. Returns whether it derailed the core."""
    bench = machine.bench
    match trouble:
        case Trouble.DATA_HELD:
            bench.held_bits = 8
        case Trouble.IMU_RESET:
            bench.imu.reset(bench.time_s, 0.0)
        case Trouble.OVERRUN:
            bench.imu.overflow()
        case Trouble.LOST_WORD:
            bench.imu.lose_word(bench.time_s)
        case Trouble.HANG:
            machine.cpu.mem_write(RAM, _ENDLESS_LOOP)
            machine.jump(RAM | 1)
        case Trouble.CRASH:
            machine.jump(machine.word(machine.vector_table + _HARD_FAULT_VECTOR))
    return trouble in (Trouble.HANG, Trouble.CRASH)
