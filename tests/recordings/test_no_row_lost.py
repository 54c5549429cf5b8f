"""Late stamps, logs of events, and the choice of a clock: every row is kept or mentioned."""

import re
from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import pytest

from fogsmith.recordings.intervals import covered
from fogsmith.recordings.quality import signal_warnings
from fogsmith.recordings.read import read_recording
from fogsmith.recordings.timing import even_clock
from recordings.test_files import assert_has_the_gyroscope
from recordings.test_time import INDEX, UNIX_S, written
from recordings.walks import (
    ACC,
    INPUTS,
    NAMES,
    TIME,
    VALUES,
    assert_is_the_walk,
    has_note,
    motion,
    read,
    refusal,
    rows,
    text,
    write,
)


def arrivals(due_s, spacing_s=3e-4):
    """Rows queue up, and are stamped one after the other."""
    queue = np.arange(len(due_s)) * spacing_s
    return np.maximum.accumulate(due_s - queue) + queue


def polled(mean_s, seed):
    rng = np.random.default_rng(seed)
    polls = np.cumsum(rng.uniform(0.2, 1.8, round(30 / mean_s)) * mean_s)
    return polls[np.searchsorted(polls, TIME)]


LAG = np.random.default_rng(0).exponential(0.01, len(TIME))
BURSTS = {
    "a backlog at the start": arrivals(np.maximum(TIME, 0.9) + LAG),
    "a stall": arrivals(np.where((TIME > 8) & (TIME < 10), 10, TIME) + LAG),
    "a stall on a steady link": arrivals(np.where((TIME > 8) & (TIME < 8.6), 8.6, TIME)),
    "a slow catch-up": arrivals(np.maximum(TIME, 1.5) + LAG, 0.004),
    "a slower catch-up": arrivals(np.where((TIME > 8) & (TIME < 9), 9, TIME), 1 / 128),
    "bluetooth": arrivals(polled(0.06, 1)),
    "long polls": arrivals(polled(0.5, 2), 2e-5),
    "threes": arrivals(TIME[np.minimum(INDEX // 3 * 3 + 2, len(TIME) - 1)], 2e-4),
    "whole milliseconds": arrivals(polled(0.1, 3)).round(3),
}


@pytest.mark.parametrize("kind", BURSTS)
def test_rows_that_arrive_in_bursts_are_all_kept(tmp_path, kind):
    recording = read(tmp_path, text(rows(BURSTS[kind] + UNIX_S), ["time", *NAMES[1:]]))
    assert_is_the_walk(recording, zero_s=recording.first_s)
    assert abs(recording.first_s - UNIX_S) < 0.07


@pytest.mark.parametrize(
    ("rate_hz", "packet", "backlog_s"),
    [(50, 1, 0), (60, 1, 0), (100, 2, 0), (100, 5, 0), (200, 32, 0), (128, 1, 1.5)],
)
def test_a_clock_that_ticks_at_64_hz_invents_and_loses_nothing(rate_hz, packet, backlog_s):
    rng, index = np.random.default_rng(rate_hz), np.arange(20 * rate_hz)
    due_s = (index // packet + 1) * packet / rate_hz + rng.uniform(0, 1e-3, len(index))[
        index // packet
    ]
    stamps_s = np.floor(arrivals(np.maximum(due_s, backlog_s), 1e-5) * 64) / 64
    clock = even_clock("walk", stamps_s, motion(index / rate_hz), [])
    assert clock.rate_hz == pytest.approx(rate_hz, rel=0.003)
    np.testing.assert_allclose(np.diff(clock.time_s, prepend=0)[1:] * clock.rate_hz, 1, rtol=1e-6)
    assert len(clock.time_s) == len(index)


def test_samples_lost_between_bursts_are_a_gap(tmp_path):
    kept = (TIME < 11) | (TIME >= 13)
    body = rows(arrivals(np.maximum(TIME, 0.9) + LAG)[kept], ACC[kept], None, None)
    shank = read(tmp_path, text(body, NAMES[:4])).sensor("shank")
    np.testing.assert_array_equal(shank.values, ACC[kept])
    np.testing.assert_allclose(covered(shank), [[0, 11], [13, 20]], atol=0.03)


def test_samples_lost_inside_bursts_are_found_by_a_counter_or_mentioned(tmp_path):
    kept = (np.random.default_rng(1).random(len(TIME)) > 0.03) | (INDEX % 256 % 255 == 0)
    body = rows(np.c_[BURSTS["bluetooth"], INDEX % 256][kept], ACC[kept], None, None)
    shank = read(tmp_path, text(body, ["time", "sample", *NAMES[1:4]])).sensor("shank")
    assert (shank.rate_hz, len(shank.values)) == (64, len(TIME))
    np.testing.assert_array_equal(shank.values[kept], ACC[kept])
    uncounted = read(tmp_path, text(body, ["time", "other", *NAMES[1:4]]), file_rate_hz=64)
    assert has_note(uncounted, "fewer rows than 64 Hz gives")


def test_a_sensor_that_is_switched_on_and_off_keeps_its_gaps(tmp_path):
    recording = read(tmp_path, text(rows(TIME + 8 * (TIME // 2))))
    assert (recording.sensor("shank").rate_hz, len(recording.spans)) == (64, 10)


def events(gyro_hz=64):
    later = np.arange(20 * gyro_hz) / gyro_hz + 0.003
    found = [(t, "ACC", row) for t, row in zip(TIME, ACC, strict=True)]
    found += [(t, "GYRO", row) for t, row in zip(later, motion(later)[:, 3:], strict=True)]
    return sorted(
        [*found, *((t, "MAG", np.ones(3)) for t in TIME[::3] + 0.007)], key=lambda e: e[0]
    )


@pytest.mark.parametrize("gyro_hz", [50, 64, 200])
def test_a_log_that_repeats_each_sensors_last_values(tmp_path, gyro_hz):
    latest, body = {"ACC": ACC[0], "GYRO": np.full(3, np.nan)}, []
    for time_s, kind, values in events(gyro_hz):
        latest[kind] = values
        body.append([f"{value:.6f}" for value in (time_s, *latest["ACC"], *latest["GYRO"])])
    recording = read(tmp_path, text(body, NAMES[:7]))
    shank = recording.sensor("shank")
    assert shank.rate_hz == 64
    np.testing.assert_array_equal(shank.values[:, :3], ACC[: len(shank.values)])
    assert_has_the_gyroscope(recording)
    assert has_note(recording, "another sensor's event")


def test_a_log_of_held_values_while_the_wearer_rests(tmp_path):
    rng, moving = np.random.default_rng(0), TIME[:, None] >= 14
    acc = np.rint(np.where(moving, ACC, rng.normal([0, -1, 0], 0.001, ACC.shape)) * 256) / 256
    gyro = np.where(moving, VALUES[:, 3:], rng.normal(0, 0.2, ACC.shape)).round(2)
    body = np.repeat(np.c_[TIME, acc, gyro], 2, axis=0)
    body[1::2, 0] += 0.002
    body[2::2, 4:] = gyro[:-1]
    shank = read(tmp_path, text(rows(body, None, None, None), NAMES[:7])).sensor("shank")
    assert shank.rate_hz == 64
    np.testing.assert_array_equal(shank.values[:, :3], acc)


@pytest.mark.parametrize("column", ["sensor", "event"])
def test_a_log_that_names_the_sensor_on_each_row(tmp_path, column):
    body = [[f"{t:.6f}", kind, *map(str, values)] for t, kind, values in events()]
    recording = read(tmp_path, text(body, ["time", column, "x", "y", "z"]))
    assert_has_the_gyroscope(recording)
    assert has_note(recording, "left out the rows of 'MAG'")


@pytest.mark.parametrize("batch_s", [0.5, 20])
def test_a_log_in_batches_and_of_two_patients(tmp_path, batch_s):
    found = sorted(events(), key=lambda event: (event[0] // batch_s, event[1]))
    body = [[who, f"{t:.6f}", kind, *map(str, row)] for who in "AB" for t, kind, row in found]
    path = write(tmp_path, text(body, ["subject", "time", "sensor", *"xyz"]))
    assert_has_the_gyroscope(read_recording(path / "subject=B"))


def test_only_a_packets_first_row_may_have_a_stamp(tmp_path):
    assert_is_the_walk(read(tmp_path, text(rows(np.where(INDEX % 8, "", TIME.astype(str))))))


def test_a_long_jump_in_a_packet_number_is_a_gap(tmp_path):
    content = text(rows(INDEX + 128 * (TIME >= 10)), ["packet_id", *NAMES[1:]])
    assert read(tmp_path, content, file_rate_hz=64).spans.tolist() == [[0, 10], [12, 22]]


def test_letters_for_activities_name_no_sensors(tmp_path):
    body = rows(gyro=None, freeze=np.where(TIME < 1, "w", "a"))
    assert_is_the_walk(read(tmp_path, text(body, [*NAMES[:4], "phase"])), labelled=False)


def test_a_log_with_androids_numbers_and_values(tmp_path):
    types = {"ACC": "1", "GYRO": "4", "MAG": "2"}
    body = [[f"{t:.6f}", types[kind], *map(str, values)] for t, kind, values in events()]
    names = ["time", "sensor_type", "value0", "value1", "value2"]
    assert_has_the_gyroscope(read(tmp_path, text(body, names)))


def test_a_log_without_a_header_is_read_as_its_refusal_says(tmp_path):
    log = text([[f"{t:.6f}", kind, *map(str, values)] for t, kind, values in events()], None)
    roles = re.search(r"--columns ([^;]+)", refusal(tmp_path, log))[1].split(",")
    assert_has_the_gyroscope(read(tmp_path, log, columns=roles))


def test_a_logs_gravity_rows_are_added(tmp_path):
    down, body = np.array([0, -1, 0]), []
    for time_s, values in zip(TIME, VALUES, strict=True):
        kinds = {"linear_acceleration": values[:3] - down, "gravity": down, "gyroscope": values[3:]}
        body += [[str(time_s), kind, *map(str, row)] for kind, row in kinds.items()]
    assert_is_the_walk(read(tmp_path, text(body, ["time", "sensor", *"xyz"])), labelled=False)


def test_a_log_that_writes_zeros_for_the_other_sensor(tmp_path):
    cells = {"ACC": lambda row: [*row, 0, 0, 0], "GYRO": lambda row: [0, 0, 0, *row]}
    found = [[t, *cells[kind](row)] for t, kind, row in events() if kind in cells]
    recording = read(tmp_path, text([[f"{cell:.6f}" for cell in row] for row in found], NAMES[:7]))
    np.testing.assert_array_equal(recording.sensor("shank").values[:, :3], ACC)
    assert_has_the_gyroscope(recording)


@pytest.mark.parametrize("is_held", [True, False])
def test_a_slow_sensors_rows_are_no_samples(tmp_path, is_held):
    body = [[*row, ""] for row in rows(gyro=None, freeze=None)]
    for at in range(1260, 0, -20):
        cells = body[at][1:4] if is_held else ["", "", ""]
        body.insert(at + 1, [str(TIME[at] + 0.006), *cells, "1013"])
    assert_is_the_walk(read(tmp_path, text(body, [*NAMES[:4], "pressure"])), labelled=False)


def test_a_coarse_sensor_at_rest_is_no_log_of_events(tmp_path):
    rng = np.random.default_rng(0)
    acc = np.rint(rng.normal([0, 0, 64], 0.3, ACC.shape)) / 64
    shank = read(tmp_path, text(rows(BURSTS["bluetooth"], acc, None, None), NAMES[:4])).sensor(
        "shank"
    )
    np.testing.assert_array_equal(shank.values, acc)


def test_rows_without_a_time_are_mentioned(tmp_path):
    body = rows()
    body[700][0] = body[900][0] = ""
    assert has_note(read(tmp_path, text(body)), "left out 2 rows without a time")


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("T", 21 + TIME / 50),
        ("stride time", 1 + np.sin(TIME) / 9),
        ("time since cue", TIME / 2),
        ("Packet", INDEX * 3 // 2),
        ("sample", INDEX * 2),
    ],
)
def test_the_column_named_as_time_wins(tmp_path, name, values):
    for stamps, names in (
        (np.c_[TIME, values], ["time", name]),
        (np.c_[values, TIME], [name, "time"]),
    ):
        assert_is_the_walk(read(tmp_path, text(rows(stamps), [*names, *NAMES[1:]])))


@pytest.mark.parametrize(
    ("name", "numbers"),
    [
        ("Packet number", INDEX * 3 // 2),
        ("packet", INDEX + INDEX // 99),
        ("seq", INDEX // 4),
        ("Frame number", INDEX * 3 // 2),
    ],
)
def test_a_packet_number_is_no_clock(tmp_path, name, numbers):
    assert_is_the_walk(read(tmp_path, text(rows(numbers), [name, *NAMES[1:]]), file_rate_hz=64))


@pytest.mark.parametrize("names", [["epoc (ms)", "elapsed (s)"], ["unix", "time"]])
def test_files_are_joined_on_the_clock_that_they_share(tmp_path, names):
    def part(time_s, columns, unit):
        stamps = np.c_[(UNIX_S + time_s) * 1000, time_s - time_s[0]]
        body = rows(stamps, motion(time_s)[:, columns], None, None)
        return text(body, [*names, *(f"{axis}-axis ({unit})" for axis in "xyz")])

    write(tmp_path, part(np.arange(-6, 510) / 25, slice(3, 6), "deg/s"), "a_Gyroscope_25.000Hz.csv")
    path = write(tmp_path, part(TIME, slice(3), "g"), "a_Accelerometer_64.000Hz.csv")
    recording = read_recording(path)
    assert np.abs(recording.sensor("shank").values - VALUES).max() < 0.6
    assert recording.started == datetime.fromtimestamp(UNIX_S, UTC)
    assert "25 samples a second with its gyroscope" in signal_warnings(recording, INPUTS)[0]


@pytest.mark.parametrize("forms", [["%H:%M:%S.%f"], ["%Y-%m-%d", "%H:%M:%S.%f"]])
def test_files_are_joined_on_the_time_of_day(tmp_path, forms):
    def part(early_s, names, columns):
        clocks = [written(form, MOMENT - timedelta(seconds=early_s)) for form in forms]
        body = rows(
            np.column_stack([TIME, *clocks]), motion(TIME - early_s)[:, columns], None, None
        )
        return text(body, ["elapsed", *["date", "time"][-len(forms) :], *names])

    write(tmp_path, part(0.5, NAMES[4:7], slice(3, 6)), "gyro.csv")
    shank = read(tmp_path, part(0, NAMES[1:4], slice(3)), "acc.csv").sensor("shank")
    np.testing.assert_allclose(shank.values, VALUES[:-32], atol=1e-3)


@pytest.mark.parametrize(("uptime_s", "early_s"), [(499.5, 0.5), (9000, 0)])
def test_files_are_joined_on_a_devices_clock_if_it_is_the_same(tmp_path, uptime_s, early_s):
    def part(zero_s, values, names):
        body = rows(np.c_[(TIME + zero_s) * 1e9, TIME], values, None, None)
        return text(body, ["sensor_nanos", "time_s", *names])

    write(tmp_path, part(uptime_s, motion(TIME - early_s)[:, 3:], NAMES[4:7]), "gyro.csv")
    shared = VALUES[: len(TIME) - round(64 * early_s)]
    shank = read(tmp_path, part(500, ACC, NAMES[1:4]), "acc.csv").sensor("shank")
    np.testing.assert_allclose(shank.values, shared, atol=1e-3)


def test_teslas_are_no_time(tmp_path):
    stamps = np.column_stack([written("%H:%M:%S.%f"), TIME / 2])
    recording = read(tmp_path, text(rows(stamps), ["time", "HZ(uT)", *NAMES[1:]]))
    assert_is_the_walk(recording, zero_s=86_390)


def test_each_axis_may_have_a_time_series(tmp_path):
    names = [f"ACC {axis} {what}" for axis in "XYZ" for what in ("Time Series (s)", "(G)")]
    body = rows(
        None, np.column_stack([each for axis in ACC.T for each in (TIME, axis)]), None, None
    )
    assert_is_the_walk(read(tmp_path, text(body, names)), labelled=False)


MOMENT = datetime(2023, 12, 31, 23, 59, 50)
STARTS = {
    "seconds": (TIME, None),
    "time of day": (written("%H:%M:%S.%f"), None),
    "either order": (written("%m/%d/%y %H:%M:%S.%f", datetime(2024, 1, 2)), None),
    "unix": (TIME + UNIX_S, MOMENT.replace(tzinfo=UTC)),
    "local": (written("%Y-%m-%d %H:%M:%S.%f"), MOMENT),
    "zone": (
        written("%Y-%m-%dT%H:%M:%S.%f-03:30"),
        MOMENT.replace(tzinfo=timezone(-timedelta(hours=3.5))),
    ),
    "spreadsheet": (45_000 + TIME / 86_400, datetime(2023, 3, 15)),
}


@pytest.mark.parametrize("clock", STARTS)
def test_the_real_time_of_the_start(tmp_path, clock):
    stamps, moment = STARTS[clock]
    recording = read(tmp_path, text(rows(stamps), ["time", *NAMES[1:]]))
    assert str(recording.started) == str(moment)
    if moment:
        day = "".join(f"{moment + timedelta(seconds=s):%H:%M:%S.%f}," for s in (6, 9.5))
        labelled = read(
            tmp_path,
            text(rows(stamps), ["time", *NAMES[1:]]),
            labels=write(tmp_path, day, "a.txt"),
            label_offset_s=0,
        )
        np.testing.assert_allclose(labelled.episodes - labelled.first_s, [[6, 9.5]], atol=1e-4)
