"""Ranks the feature bank of Pardoel et al. (2021), and boosts trees on the best of it."""

from collections.abc import Sequence
from functools import partial

from fogsmith.methods.rusboost.extraction import trimmed, windows
from fogsmith.methods.rusboost.levels import VOTES, tuned_levels
from fogsmith.methods.rusboost.recipe import Options, grown, only, papers_best, ranked, searched
from fogsmith.methods.rusboost.sensors import chosen_sensors, has_sensors, layout
from fogsmith.methods.rusboost.settings import bank
from fogsmith.recordings.recording import Recording
from fogsmith.training.job import Fit, Job, labelled, require_both_classes

UNTUNED = (
    "There were too few freezes to test the levels on, so level 3 is an even vote of the trees. "
    "That may cue often."
)


def fit(recordings: Sequence[Recording], job: Job) -> Fit:
    options = job.options_as(Options)
    recordings = labelled(recordings, job.method)
    sensors = chosen_sensors(recordings, job, options.sensors)
    used = [recording for recording in recordings if has_sensors(recording, sensors)]
    inputs, insoles = layout(used, job, sensors, options.cell_n_per_count)
    whole = windows(used, inputs, insoles, personal=job.personal)
    require_both_classes(whole.target, used, job.method)
    names, entries = zip(*bank(inputs, insoles).items(), strict=True)

    if options.ranking == "search":
        recipe = searched(whole, entries, options, job.progress)
    else:
        recipe = papers_best(inputs, options)
    best = ranked(whole, entries, recipe.ranking, recipe.features, options)
    chosen, grow = only(whole, best), partial(grown, recipe=recipe, options=options)
    detector = trimmed(inputs, insoles, [names[at] for at in best], grow(chosen), options.smoothing)

    read = ", ".join(detector.inputs.sensors).replace("_", " ")
    notes = [
        f"The {'search chose' if options.ranking == 'search' else 'training used'} {recipe}.",
        f"The detector reads {len(detector.settings['features'])} of {len(names)} features, "
        f"from: {read}. Each sensor must be worn the same way round as in the recording.",
        "It also learned the 2 s before each freeze, so that the cue may come early.",
    ]
    warnings = [
        f"{recording.name} was not learned from, because it lacks a sensor that the others have."
        for recording in recordings
        if recording not in used
    ]
    if any(sensor.endswith("insole") for sensor in detector.inputs.sensors):
        warnings.append("How well insole features find freezes in patients is unmeasured.")
    levels = None
    if options.threshold == "tuned":
        levels = tuned_levels(chosen, grow, options.smoothing)
        notes.append(
            "The levels were set by specificity on held-out windows." if levels else UNTUNED
        )
    return Fit(
        detector=detector, thresholds=levels or VOTES, notes=tuple(notes), warnings=tuple(warnings)
    )
