"""Reading dumps. The stored one is from an emulated board that was fed the simulated patient.

It holds four boots: the first with two bus errors, the second ended by a hang, and the last
with another model.
"""

import random
import struct
import zlib
from pathlib import Path

import pytest

import fogsmith
from fogsmith.errors import InputError
from fogsmith.flashlog.diary import diary_of
from fogsmith.flashlog.entries import read_entries
from fogsmith.flashlog.uf2 import to_uf2
from fogsmith.report.diary import diary_page

STORED = Path(__file__).parents[1] / "stored" / "v1" / "diary.bin"
DUMP = STORED.read_bytes()
FIRST_MODEL, LAST_MODEL = "68371235d028664e", "c59a64a782b8c241"


def diary(content, name="dump.bin"):
    return diary_of(read_entries(bytes(content), name))


def resealed(content, entry, offset, new):
    """With a field of one entry changed, and its CRC made good."""
    content, start = bytearray(content), 32 * entry
    content[start + offset : start + offset + len(new)] = new
    struct.pack_into("<I", content, start + 28, zlib.crc32(content[start : start + 28]))
    return content


def test_a_version_1_dump_reads_as_it_always_has(cli):
    status, csv, errors = cli("diary", STORED)
    rows = csv.splitlines()
    assert (status, errors, len(rows)) == (0, "", 33)
    assert rows[:3] == [
        "boot,start_s,duration_s,cut_short,model_id",
        f"1,22.44,3.74,1,{FIRST_MODEL}",
        f"1,31.52,3.25,0,{FIRST_MODEL}",
    ]
    assert rows[-1] == f"4,290.70,8.25,0,{LAST_MODEL}"
    boots = fogsmith.diary(STORED).boots
    assert [boot.monitored_s for boot in boots] == pytest.approx([610.48, 85.0, 91.25, 297.76])
    assert [boot.by_watchdog for boot in boots] == [False, False, True, False]
    assert (boots[0].fault_count, boots[0].faults) == (2, ("the IMU does not answer",))


def test_finds_the_diary_in_any_dump_that_holds_it():
    code = random.Random(0).randbytes(0x5C000)
    current = to_uf2(0x1000, code + DUMP, 0xADA52840)
    backwards = b"".join(current[at : at + 512] for at in range(len(current) - 512, -1, -512))
    for content in (current, backwards, code[:1001] + DUMP, DUMP[640:] + DUMP[:640]):
        assert diary(content) == diary(DUMP)


def test_says_what_is_lost(cli, tmp_path):
    content = bytearray(DUMP[96:])
    content[100] ^= 1
    (tmp_path / "dump.bin").write_bytes(content)
    status, _, errors = cli("diary", tmp_path / "dump.bin")
    assert status == 0 and "oldest 3 entries" in errors and "1 of the entries" in errors
    first = diary(content).boots[0]
    assert first.start_s == 31.52 and first.monitored_s == pytest.approx(618.02 - 31.52)
    assert "Some entries are damaged" in diary_page(diary(content), "")


@pytest.mark.parametrize(
    ("content", "name", "complaint"),
    [
        (b"", "a.bin", "holds no diary"),
        (b"\xff" * 8192, "a.bin", "holds no diary"),
        (b"time_s,acc_x_g\n", "a.uf2", "not a whole number of UF2 blocks"),
        (to_uf2(0, DUMP, 0)[:-512], "a.bin", "has 31 of its 32 UF2 blocks"),
        (to_uf2(0, DUMP, 0)[:-1] + b"\0", "a.uf2", "block 32 is damaged"),
        (resealed(DUMP, 5, 2, b"\3"), "a.bin", "format version 3, .* Upgrade"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unusable_dump_is_refused(content, name, complaint):
    with pytest.raises(InputError, match=f"{name}: .*{complaint}"):
        diary(content, name)


def test_damaged_dumps_give_a_diary_or_a_clear_error():
    chance = random.Random(0)
    known = set(read_entries(DUMP, ""))
    refused = 0
    for trial in range(400):
        content = bytearray(to_uf2(0, DUMP[:2048], 0) if trial % 2 else DUMP[:2048])
        for _ in range(chance.randrange(1, 20)):
            place = chance.randrange(len(content))
            content[place : place + 4] = chance.randbytes(chance.choice([4] * 30 + [0, 9]))
        try:
            assert set(read_entries(bytes(content), "dump")) <= known
        except InputError as error:
            assert str(error).startswith("dump: ")
            refused += 1
    assert 20 < refused < 200


def test_any_values_under_a_good_crc_can_be_shown():
    chance = random.Random(1)
    for _ in range(60):
        content = DUMP[: 32 * chance.randrange(1, 40)]
        for _ in range(8):
            new = chance.choice([b"\0" * 4, b"\xff" * 4, chance.randbytes(1)])
            entry, offset = chance.randrange(len(content) // 32), chance.randrange(3, 24)
            content = resealed(content, entry, offset, new)
        found = diary(content)
        assert all(0 <= boot.monitored_s <= boot.end_s for boot in found.boots)
        assert found.missing >= 0 and len(diary_page(found, "dump")) < 200_000


def test_the_page_keeps_models_apart_and_names_as_text(cli, tmp_path):
    dump, page = tmp_path / "<b>Zoë.bin", tmp_path / "diary.html"
    dump.write_bytes(DUMP)
    assert cli("diary", dump, "-o", page)[:2] == (0, "")
    html = page.read_text(encoding="utf-8")
    assert html.index(LAST_MODEL) < html.index(FIRST_MODEL) and "run 2 models" in html
    assert html.count("<title>After") == 32 and "121 an hour" in html and "101 an hour" in html
    assert "&lt;b&gt;Zoë" in html and "<b>Zoë" not in html
    assert cli("diary", dump, "-o", dump)[0] == 2 and dump.read_bytes() == DUMP
