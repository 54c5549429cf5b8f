"""`fogsmith detect`."""

from collections.abc import Sequence

from fogsmith.detection.compiled import too_short
from fogsmith.detection.decisions import Decisions
from fogsmith.detection.stream import Stream
from fogsmith.model.inputs import GYRO
from fogsmith.model.model import Model
from fogsmith.output import StrPath, refuse_overwrite, write_file
from fogsmith.progress import Progress, silent
from fogsmith.recordings.counts import to_counts
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
from fogsmith.recordings.site import site_warnings
from fogsmith.training.shipped import shipped_model
from fogsmith.workflows.models import load_model
from fogsmith.workflows.recordings import Recordings, chosen_site, listed, read_one, side_files


def detect(
    recording: Recordings,
    output: StrPath | None = None,
    *,
    model: StrPath | Model | None = None,
    reading: ReadOptions | None = None,
    progress: Progress = silent,
) -> Decisions:
    """Runs a model's compiled C over a recording; with no model, the shipped one for the shank."""
    items = listed(recording)
    refuse_overwrite(output, [*items, model, *side_files(reading)])
    chosen = None if model is None else load_model(model)
    read = read_one(items, reading, progress)
    refuse_overwrite(output, [read])
    detector = Stream(chosen or shipped_for([read], reading))
    inputs = detector.model.detector.inputs
    decisions = detector.decisions(to_counts(read, inputs))
    if not len(decisions.time_s):
        raise too_short(read, inputs, detector.kernel)
    for warning in site_warnings(read, inputs.sensors):
        progress(f"warning: {warning}")
    if output is not None:
        write_file(output, decisions.to_csv())
    return decisions


def shipped_for(recordings: Sequence[Recording], reading: ReadOptions | None) -> Model:
    """One model for them all, or they could not be compared."""
    site = chosen_site(recordings, reading)
    gyro = all(set(GYRO) <= set(each.sensor(site).channels) for each in recordings)
    return shipped_model(gyro=gyro, site=site)
