"""An accelerometer's unit, judged by gravity.

A body's speed stays bounded, so over a few seconds all acceleration but gravity averages out.
The size of the acceleration says little: it is 2 g in a run, and may be anything without gravity.
"""

import numpy as np

from fogsmith.arrays import Floats
from fogsmith.errors import InputError
from fogsmith.recordings import units
from fogsmith.recordings.recording import Origin, Sensor
from fogsmith.recordings.spill import windows

_WINDOW_S = 3.0
# The mean is 0.91 to 1.41 g on real legs, most in a run, where the swing pulls outward. A scale
# that is wrong by a factor of two must fall outside.
_GRAVITY_G = (0.75, 1.4)
_RUNNING_G = 1.8
_SPRINTING_G = 3.0
"""Without a moment's rest or a gyroscope, only a person can tell this from a wrong scale."""
_SWINGING_DPS = 40.0
# The mean over the mean size: from 0.61 on real legs that run, and up to 0.51 on a pendulum.
_LEAST_LASTING_SHARE = 0.56
_EXPORT = "Export the acceleration with gravity (not free, linear or user acceleration)"


def acc_unit(origin: Origin, acc: Floats, rate_hz: float, notes: list[str]) -> str:
    """The origin's unit, which has scaled `acc`, if gravity bears it out; else one that fits.

    `acc` may have three more columns, of a gyroscope in deg/s.
    """
    where, claimed, stretches = origin.where, origin.unit, windows(acc, _WINDOW_S * rate_hz)
    if not len(stretches):
        return claimed or "g"
    calm = _calmest(stretches)
    mean, size = float(np.median(_lasting(calm))), float(np.median(_size(calm).mean(axis=1)))
    if _is_rolled(stretches):
        mean = size
    # Standing reads nothing without gravity, and nobody falls for seconds on end.
    has_gravity = mean > 0.4 * size and np.quantile(_size(stretches).mean(axis=1), 0.2) > 0.3 * mean
    low, high = _GRAVITY_G
    if np.median(calm[:, :, :3].var(axis=1).sum(axis=1)) > (0.4 * mean) ** 2:
        high = _SPRINTING_G if origin.stated else _RUNNING_G
    if claimed and high < mean < _SPRINTING_G and calm.shape[2] == 6:
        in_the_room = float(np.median(_lasting_in_the_room(calm, rate_hz)))
        mean = in_the_room if abs(in_the_room - 1) < 0.2 else mean
    mean /= units.scale("acc", claimed)

    def fits(unit: str) -> bool:
        return bool(has_gravity) and low <= mean * units.scale("acc", unit) <= high

    likely = next(filter(fits, ("g", "m/s2", "mg")), None)
    if claimed and fits(claimed):
        return claimed
    if likely and not claimed:
        notes.append(f"the acceleration has no unit; took it as {likely}, from gravity")
        return likely
    found = f"gravity is {mean:.4g}, in no usual unit"
    if not has_gravity:
        found = "the acceleration averages out to nothing, so it holds no gravity"
    elif claimed:
        read_g = mean * units.scale("acc", claimed)
        found = f"read as {claimed}, gravity is {read_g:.3g} g, not 1 g"
    if claimed and not likely and len(acc) < _WINDOW_S * rate_hz:
        notes.append(f"{found}; the recording is too short to tell why")
        return claimed
    remedy = f"{_EXPORT}, or state its unit with --acc-unit" if has_gravity else _EXPORT
    if likely and not (likely == "g" and _could_be_a_swing(stretches)):
        remedy = f"The values look like {likely}; if so, state --acc-unit {likely}"
    elif has_gravity and mean > 50:
        # Most scales are powers of two, and running adds to the mean.
        power = 2 ** int(np.log2(mean / 0.88))
        counts = power if mean / power < 1.12 or high > _GRAVITY_G[1] else round(mean)
        remedy = f"If these are raw counts, state the sensor's scale, as in --acc-unit {counts}/g"
    raise InputError(f"{where}: {found}. {remedy}")


def lacks_gravity(acc_g: Floats, gravity_g: Floats) -> bool:
    """For acceleration that comes with gravity beside it, which some apps have taken out."""
    both = windows(np.hstack([acc_g, gravity_g]), 100)
    if not len(both):
        return True
    along = np.abs((both[:, :, :3] * both[:, :, 3:]).sum(axis=2).mean())
    return bool(np.median(_lasting(both)) < _GRAVITY_G[0] and along < 0.9 * _size(both).mean())


def check_swing(origin: Origin, imu: Sensor, trust_gyro: bool) -> None:
    """A swinging leg pulls outward, which without gravity and in m/s² can pass for 1 g."""
    stretches = windows(imu.values, _WINDOW_S * imu.rate_hz)
    calm = _calmest(stretches)
    if not len(calm) or _is_rolled(stretches):
        return
    if (share := np.median(_lasting(calm) / _size(calm).mean(axis=1))) > 0.95:
        return
    if trust_gyro and np.linalg.norm(calm[:, :, 3:], axis=2).mean() > _SWINGING_DPS:
        # On real legs this is within 25% of 1 g.
        in_the_room = np.median(_lasting_in_the_room(calm, imu.rate_hz))
        if in_the_room < 0.25:
            raise InputError(
                f"{origin.where}: once the gyroscope's turns are undone, the acceleration averages "
                f"out to nothing, so it holds no gravity. {_EXPORT}"
            )
        if abs(in_the_room - 1) < 0.1 and _is_steady(stretches):
            return
    is_doubtful = share < _LEAST_LASTING_SHARE and not trust_gyro and not origin.stated
    if is_doubtful or (origin.guessed and origin.unit == "g" and _could_be_a_swing(stretches)):
        raise InputError(
            f"{origin.where}: could be a leg that swings without gravity, or one that jumps. "
            f"{_EXPORT}; if it has gravity, state --acc-unit {origin.unit}"
        )


def _is_rolled(stretches: Floats) -> bool:
    """A sensor that is slowly turned over reads the same size throughout, and no mean."""
    low, high = np.quantile(_size(stretches), [0.05, 0.95])
    return bool(low > 0.8 * high)


def _is_steady(stretches: Floats) -> bool:
    """Gravity is the same all the time, and a swing's pull is not."""
    usual = np.median(_lasting(_calmest(stretches)))
    return bool(np.quantile(_lasting(stretches), 0.15) > 0.75 * usual)


def _size(stretches: Floats) -> Floats:
    return np.asarray(np.linalg.norm(stretches[:, :, :3], axis=2))


def _lasting(stretches: Floats) -> Floats:
    return np.asarray(np.linalg.norm(stretches[:, :, :3].mean(axis=1), axis=1))


def _calmest(stretches: Floats) -> Floats:
    """The quarter in which the acceleration keeps its direction best."""
    unrest = -_lasting(stretches) / (_size(stretches).mean(axis=1) + 1e-30)
    return np.asarray(stretches[np.argsort(unrest)[: len(stretches) // 4 + 1]])


def _could_be_a_swing(stretches: Floats) -> bool:
    """Whether a mean of about 1 could be the pull of a leg that swings without gravity."""
    calm, mean = _calmest(stretches), stretches[:, :, :3].mean(axis=(0, 1))
    usual, along = np.median(_lasting(calm)), calm[:, :, :3] @ mean / (mean @ mean + 1e-30)
    least, low = np.quantile(along, [0.01, 0.15])
    # The pull falls to nothing at each turning point, and unlike a run's it goes no lower.
    is_pull = least > -0.25 and low < 0.2 and along.mean(axis=1).min() > 0.5
    is_weightless = np.quantile(_size(calm), 0.1) < 0.45 * usual
    return bool(is_pull or is_weightless or not _is_steady(stretches))


def _lasting_in_the_room(stretches: Floats, rate_hz: float) -> Floats:
    """The mean acceleration's size. The running sum is turned against the sensor at each step."""
    turns = np.radians(stretches[:, 1:, 3:] + stretches[:, :-1, 3:]) / (2 * rate_hz)
    angles = np.linalg.norm(turns, axis=2, keepdims=True) + 1e-12
    # The taper keeps a stride that the window cuts from counting.
    total, weights = np.zeros((len(stretches), 3)), np.hanning(turns.shape[1] + 2)[1:-1]
    for at in range(turns.shape[1]):
        total += weights[at] * stretches[:, at, :3]
        axis, angle = turns[:, at] / angles[:, at], angles[:, at]
        along = axis * (axis * total).sum(axis=1, keepdims=True)
        total = along + (total - along) * np.cos(angle) - np.cross(axis, total) * np.sin(angle)
    return np.asarray(np.linalg.norm(total, axis=1) / max(weights.sum(), 1))
