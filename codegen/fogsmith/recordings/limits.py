"""How much the readers take. Each limit is far above real use; docs/recordings.md lists them."""

from fogsmith.errors import InputError

FILE_BYTES = 4 << 30
"""Of a file as it is stored, and again as it is unpacked."""
PACKING_RATIO = 200
"""Unpacked over packed size. Signals pack about 4 to 1."""
RATIO_FROM_BYTES = 16 << 20
"""Less unpacked data than this may pack as well as it likes."""
WORKBOOK_BYTES = 512 << 20
WORKBOOK_CELLS = 16_000_000
WHOLE_TEXT_BYTES = 256 << 20
"""Of a format that is not a table, and is read in one piece."""
LABEL_BYTES = 16 << 20
SIDECAR_BYTES = 64 << 10
ARCHIVE_MEMBERS = 50_000
LINE_BYTES = 128 << 10
COLUMNS = 5000
VALUES = 500_000_000
"""Rows times the columns that are used."""
SLOWEST_HZ = 5.0
FASTEST_HZ = 10_000.0
MENDED_S = 0.25
"""A hole up to this long is bridged; a longer one is a gap."""
GAP_S = 31 * 86_400.0
GAPS = 100_000


def check_rate(where: str, rate_hz: float, remedy: str) -> None:
    if not SLOWEST_HZ * 0.99 <= rate_hz <= FASTEST_HZ * 1.01:
        raise InputError(
            f"{where}: the sample rate is {rate_hz:.4g} Hz, outside the limits of "
            f"{SLOWEST_HZ:g} to {FASTEST_HZ:g} Hz. {remedy}"
        )


def check_values(where: str, count: int) -> None:
    if count > VALUES:
        raise InputError(
            f"{where}: has more than the limit of {VALUES:,} values. "
            "Split it into shorter recordings"
        )
