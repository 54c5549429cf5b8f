"""`fogsmith train`."""

from fogsmith.errors import InputError
from fogsmith.model.model import Model
from fogsmith.output import StrPath, refuse_overwrite
from fogsmith.progress import Progress, silent
from fogsmith.recordings.options import ReadOptions
from fogsmith.training.driver import train_model
from fogsmith.training.options import TrainOptions
from fogsmith.workflows.models import save_model
from fogsmith.workflows.recordings import Recordings, chosen_site, listed, read_all, side_files


def train(
    recordings: Recordings,
    output: StrPath | None = None,
    *,
    patient: str = "patient",
    method: str | None = None,
    options: TrainOptions | None = None,
    reading: ReadOptions | None = None,
    progress: Progress = silent,
) -> Model:
    """Trains a detector on one patient's recordings, and writes it to `output` if given."""
    if not (patient.strip() and len(patient) <= 200 and patient.isprintable()):
        raise InputError(f"the patient's ID must be 1 to 200 printable characters: {patient!r}")
    items, options = listed(recordings), options or TrainOptions()
    if not items:
        raise InputError("no recording was given to train on")
    refuse_overwrite(output, [*items, *side_files(reading)])
    read = read_all(items, reading, progress)
    refuse_overwrite(output, read)
    job = options.job(method, chosen_site(read, reading), progress)
    model = train_model(read, patient, job, options)
    if output is not None:
        save_model(model, output)
    return model
