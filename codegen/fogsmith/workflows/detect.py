"""`fogsmith detect`."""

from fogsmith.detection.compiled import Compiled, too_short
from fogsmith.detection.decisions import Decisions
from fogsmith.model.inputs import GYRO
from fogsmith.model.model import Model
from fogsmith.output import StrPath, refuse_overwrite, write_file
from fogsmith.progress import Progress, silent
from fogsmith.recordings.options import ReadOptions
from fogsmith.recordings.recording import Recording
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
    compiled = Compiled(chosen or _shipped(read, chosen_site([read], reading)))
    decisions = compiled.decisions(read)
    if not len(decisions.time_s):
        raise too_short(read, compiled.model.detector.inputs, compiled.kernel)
    if output is not None:
        write_file(output, decisions.to_csv())
    return decisions


def _shipped(recording: Recording, site: str) -> Model:
    return shipped_model(gyro=set(GYRO) <= set(recording.sensor(site).channels), site=site)
