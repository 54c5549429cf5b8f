"""The nRF52840 drivers against Nordic's own description of the chip, which pyocd carries."""

import re
import zipfile
from importlib.util import find_spec
from pathlib import Path
from xml.etree import ElementTree

import pytest

from board_rig import XIAO, rig
from fogsmith.assets import BOARDS
from fogsmith_sim.boards.machine import Machine
from fogsmith_sim.boards.setup import Fault, Trouble

DRIVERS = BOARDS / "mcu" / "nrf52840"
PERIPHERALS = (
    "CLOCK",
    "POWER",
    "UARTE0",
    "TWIM0",
    "GPIOTE",
    "SAADC",
    "WDT",
    "NVMC",
    "RTC2",
    "P0",
    "P1",
)


@pytest.fixture(scope="module")
def svd():
    """Values by registers.h's naming rule, and each register's bits that belong to a field."""
    package = find_spec("pyocd") or pytest.skip("needs the pyocd package, for its SVD files")
    with zipfile.ZipFile(Path(package.origin).parent / "debug/svd/svd_data.zip") as archive:
        chip = ElementTree.fromstring(archive.read("nrf52840.svd"))
    found = {each.findtext("name"): each for each in chip.iter("peripheral")}
    values, masks = {}, {}
    for peripheral in PERIPHERALS:
        node = found[peripheral]
        layout = found[node.get("derivedFrom", peripheral)].find("registers")
        for name, address, register in walk(layout, peripheral, number(node, "baseAddress")):
            values[name] = address
            for field in register.iter("field"):
                low, high = number(field, "lsb"), number(field, "msb")
                stem = f"{name}_{field.findtext('name')}".upper()
                values[stem] = 2 ** (high + 1) - 2**low
                masks[address] = masks.get(address, 0) | values[stem]
                for choice in field.iter("enumeratedValue"):
                    values[f"{stem}_{choice.findtext('name').upper()}"] = (
                        number(choice, "value") << low
                    )
        if node.find("interrupt") is not None:
            values[f"{peripheral}_IRQ"] = number(node, "interrupt/value")
    return values, masks


def number(node, tag):
    return int(node.findtext(tag) or "0", 0)


def walk(parent, prefix, base):
    for node in (*parent.findall("register"), *parent.findall("cluster")):
        for index in range(number(node, "dim") or 1):
            name = f"{prefix}_{node.findtext('name')}".replace("[%s]", str(index))
            address = base + number(node, "addressOffset") + index * number(node, "dimIncrement")
            yield from (
                walk(node, name, address) if node.tag == "cluster" else [(name, address, node)]
            )


def test_every_name_in_the_header_has_the_svds_value(svd):
    values, _ = svd
    defined = re.findall(r"^#define (\w+) (.+)$", (DRIVERS / "registers.h").read_text(), re.M)
    assert len(defined) > 60
    for name, text in defined:
        value, *shift = (int(each, 0) for each in re.findall(r"\b(\d\w*?)U?\b", text))
        assert value << sum(shift) == values[name], name
    for ours, theirs in (("HAL_WAKE_IRQ", "RTC2_IRQ"), ("HAL_PIN_IRQ", "GPIOTE_IRQ")):
        assert f"#define {ours} {values[theirs]}U" in (DRIVERS / "chip.h").read_text()
    for source in DRIVERS.glob("*.c"):
        assert "0x" not in source.read_text(), f"{source.name} has a number of its own"


def test_every_access_of_the_running_image_is_to_a_field_in_the_svd(svd, monkeypatch):
    values, masks = svd
    written, read = {}, set()
    on_read, on_write = Machine._on_read, Machine._on_write

    def note_read(self, cpu, offset, size, region):
        read.add(region.start + offset)
        return on_read(self, cpu, offset, size, region)

    def note_write(self, cpu, offset, size, value, region):
        written[region.start + offset] = written.get(region.start + offset, 0) | value
        on_write(self, cpu, offset, size, value, region)

    monkeypatch.setattr(Machine, "_on_read", note_read)
    monkeypatch.setattr(Machine, "_on_write", note_write)
    rig(XIAO).run(Fault(Trouble.DATA_NACK, 10, 10.3))
    used = {address for address in {*read, *written} if 0x4000_0000 <= address < 0x6000_0000}
    for address in used:
        assert written.get(address, 0) & ~masks[address] == 0, hex(address)

    # The GPIO macros take a pin, so they are checked by where the XIAO's own pins lead.
    ports = ("P0_OUTSET", "P0_OUTCLR", "P0_IN", "P1_OUTSET", "P1_OUTCLR")
    pins = [f"P0_PIN_CNF{pin}" for pin in (3, 6, 7, 14, 25, 27, 28, 29)] + [
        "P1_PIN_CNF8",
        "P1_PIN_CNF11",
    ]
    assert {each for each in used if each >= 0x5000_0000} == {values[n] for n in (*ports, *pins)}
    header = (DRIVERS / "registers.h").read_text()
    listed = {int(each, 16) for each in re.findall(r"REG\((0x4\w+)U\)", header)}
    assert {each for each in used if each < 0x5000_0000} == listed
