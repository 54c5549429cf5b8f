"""The C harness's entry points, for the MicroPython module. The detector runs with the heap locked,
so that any allocation is an error."""

from fog import CHANNELS, Detector, classify
from micropython import heap_lock, heap_unlock


def harness_run(samples, count, out, rows):
    detector = Detector()
    sample = [0] * CHANNELS
    row = cell = index = 0
    heap_lock()
    try:
        for index in range(count):
            for channel in range(CHANNELS):
                sample[channel] = samples[index * CHANNELS + channel]
            if detector.push(sample) and row < rows:
                out[cell] = index
                out[cell + 1] = detector.score
                out[cell + 2] = detector.freeze
                out[cell + 3] = detector.cue
                cell += 5
                for feature in detector.features:
                    out[cell] = feature
                    cell += 1
                row += 1
        return row
    except MemoryError:
        pass
    finally:
        heap_unlock()
    raise MemoryError(f"push() allocates at sample {index}, in frame {row}")


def harness_classify(features, count, out, rows):
    width = len(features) // count
    for row in range(rows):
        out[2 * row] = classify(features[row * width : (row + 1) * width])
    return rows


def harness_decide(scores, count, out, rows):
    detector = Detector()
    for row in range(rows):
        detector._decide(scores[row])
        out[3 * row] = detector.score
        out[3 * row + 1] = detector.freeze
        out[3 * row + 2] = detector.cue
    return rows
