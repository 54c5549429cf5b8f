"""The one filter that the default method needs. scipy.signal takes a second to import."""

from itertools import accumulate

import numpy as np

from fogsmith.arrays import Floats


def one_pole(values: Floats, gain: float, keep: float) -> Floats:
    """Down each column, from rest: `gain` times the value plus `keep` times the last result."""
    result = gain * values
    for column in np.atleast_2d(result.T):
        column[:] = list(accumulate(column.tolist(), lambda last, new: keep * last + new))
    return result
