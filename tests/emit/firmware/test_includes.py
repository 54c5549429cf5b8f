"""Includes run one way: the application, then the IMU's drivers, then the MCU's."""

import re

import pytest

from fogsmith.assets import BOARDS

GENERATED = {"config.h"}


def headers(*folders):
    return {path.name for folder in folders for path in (BOARDS / folder).rglob("*.h")}


@pytest.mark.parametrize(("folder", "below"), [("mcu", ()), ("imu", ("mcu",))])
def test_a_driver_includes_nothing_from_above(folder, below):
    allowed = headers(folder, *below) | GENERATED
    included = {
        (path.name, name)
        for path in (BOARDS / folder).rglob("*.[ch]")
        for name in re.findall(r'^#include "(.+)"', path.read_text(), re.M)
    }
    assert len(included) > 5
    assert not {(path, name) for path, name in included if name not in allowed}
