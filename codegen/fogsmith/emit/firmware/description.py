"""The tables of a board.toml, as they are written."""

from typing import Annotated

from msgspec import Meta

from fogsmith.model.inputs import Data


class McuTable(Data, frozen=True):
    chip: str
    crystal_32khz: bool = False
    dcdc: bool = False


class ImuTable(Data, frozen=True):
    chip: str
    address: int
    sda: str
    scl: str
    power: str | None = None


class PinsTable(Data, frozen=True):
    cue: str
    trigger: str
    uart_tx: str
    led: str
    led_active_low: bool = False
    button: str | None = None
    hold_low: tuple[str, ...] = ()
    hold_high: tuple[str, ...] = ()


class CueTable(Data, frozen=True):
    pulse_ms: Annotated[int, Meta(ge=20, le=1000)] = 100


class FlashTable(Data, frozen=True):
    image_start: int
    diary_start: int
    diary_end: int
    signal_end: int | None = None


class BatteryTable(Data, frozen=True):
    pin: str
    divider: Annotated[float, Meta(ge=1, le=20)]
    """The battery's voltage over the pin's."""
    low_v: Annotated[float, Meta(gt=2.5, le=20)] = 3.5


class Current(Data, frozen=True):
    ma: Annotated[float, Meta(ge=0, le=10_000)]
    source: str


class CurrentTable(Data, frozen=True):
    """What each load adds while it is on."""

    base: Current
    core: Current
    i2c: Current
    uart: Current
    flash: Current
    accelerometer: Current
    gyroscope: Current
    led: Current
    motor: Current
    core_with_dcdc: Current | None = None
    uart_enabled: Current | None = None
    crystal: Current | None = None
    adc: Current | None = None


class Description(Data, frozen=True):
    format: int
    name: Annotated[str, Meta(pattern=r"\A[A-Za-z0-9][A-Za-z0-9._-]{0,63}\Z")]
    mcu: McuTable
    imu: ImuTable
    pins: PinsTable
    flash: FlashTable
    cue: CueTable = CueTable()
    title: str = ""
    battery: BatteryTable | None = None
    current: CurrentTable | None = None
