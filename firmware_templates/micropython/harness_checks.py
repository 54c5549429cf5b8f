"""harness/facts.c and harness/replay.c, for the MicroPython module. It is added to harness.py."""

import sys

from fog import CADENCE_MILLIHZ, MODEL_ID, PATIENT, RATE_MILLIHZ, Detector
from fog_selftest import STAGES, first_failure, main


def harness_facts(unused, count, out, rows):
    text = (MODEL_ID + " " + PATIENT).encode()
    facts = ([RATE_MILLIHZ, CADENCE_MILLIHZ, int(MODEL_ID[:7], 16)] + list(text))[:rows]  # noqa: RUF005
    for row, fact in enumerate(facts):
        out[row] = fact
    return len(facts)


class Spoilt:
    """A detector with one wrong value in one decision."""

    def __init__(self, frame, column):
        self.detector, self.left, self.column = Detector(), frame, column

    def push(self, sample):
        detector = self.detector
        if not detector.push(sample):
            return False
        row = [1, detector.score, detector.freeze, detector.cue, 0] + detector.features  # noqa: RUF005
        if self.left == 0:
            row[self.column] ^= 1
        self.left -= 1
        self.score, self.freeze, self.cue = row[1], bool(row[2]), bool(row[3])
        self.features = row[5:]
        return bool(row[0])


def status_of_main():
    try:
        main()
    except AssertionError:
        return 1
    except SystemExit as stop:
        return int(any(stop.args))
    return 0


def harness_spoilt(spoilt, count, out, rows):
    selftest = sys.modules[Detector.__module__ + "_selftest"]
    for row in range(rows):
        if row > 0:
            selftest.Detector = lambda at=2 * row: Spoilt(spoilt[at - 2], spoilt[at - 1])
        failure = first_failure()
        out[4 * row] = failure is None
        if failure:
            out[4 * row + 1] = failure[0]
            out[4 * row + 2] = STAGES.index(failure[1])
        # Each run is slow, so main() is tried on the first spoilt one alone.
        out[4 * row + 3] = status_of_main() if row == 1 else failure is not None
    return rows
