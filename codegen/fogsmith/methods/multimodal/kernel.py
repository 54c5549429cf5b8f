"""Joins the Morlet and theta kernels that a multimodal detector needs."""

from fogsmith.emit.kernel import Feature, Kernel, Table
from fogsmith.errors import InputError
from fogsmith.methods.multimodal import morlet, theta
from fogsmith.methods.multimodal import settings as spec
from fogsmith.model.inputs import ACC, Channel, Inputs

MOTION_RATES_HZ = (40, 512)
EEG_RATES_HZ = (240, 512)


def kernel(inputs: Inputs, settings: spec.Settings) -> Kernel:
    ankles = [sensor for sensor in inputs.sensors if sensor != spec.EEG]
    motion, electrodes = inputs.channels[: 3 * len(ankles)], inputs.channels[3 * len(ankles) :]
    _check_layout(ankles, motion, electrodes, settings)
    rate = inputs.rate_hz
    least, most = EEG_RATES_HZ if electrodes else MOTION_RATES_HZ
    if not least <= rate <= most:
        raise InputError(
            f"the multimodal method {'with EEG ' if electrodes else ''}has headroom from {least} "
            f"to {most} Hz, not at {rate:g} Hz"
            + ("; --option signals=motion leaves the EEG out" if electrodes else "")
        )
    hop = round(rate * spec.STEP_S)
    sources = ["math", "svf"]
    constants = {"ANKLES": len(ankles), "PAIRS": len(settings.pairs)}
    tables: dict[str, Table] = {}
    if ankles:
        grid_hz = rate * morlet.EPOCH_POINTS / (2 * hop)
        sources += ["grid", "morlet"]
        constants |= morlet.constants(rate, grid_hz, motion[0].per_count)
        tables |= morlet.tables(grid_hz)
    if electrodes:
        place = {channel.name: at for at, channel in enumerate(electrodes, len(motion))}
        sources += ["theta"]
        constants |= theta.constants(rate, hop, settings.mains_hz, electrodes[0].per_count)
        tables |= theta.tables(hop, [(place[front], place[back]) for front, back in settings.pairs])
    names = [f"{ankle}_freeze_index_log2".lower() for ankle in ankles]
    names += [f"theta_{front}_{back}_log2".lower() for front, back in settings.pairs]
    if len(set(names)) < len(names):
        raise InputError("the multimodal method has a pair of electrodes twice; name each once")
    return Kernel(
        name="multimodal",
        sources=(*sources, "multimodal"),
        hop=hop,
        warmup=1,
        features=tuple(Feature(name, 2**-10, 20) for name in names),
        constants=constants,
        tables=tables,
    )


def _check_layout(
    ankles: list[str],
    motion: tuple[Channel, ...],
    electrodes: tuple[Channel, ...],
    settings: spec.Settings,
) -> None:
    paired = {(spec.EEG, name) for pair in settings.pairs for name in pair}
    if (
        len(ankles) > 2
        or [(c.sensor, c.name) for c in motion] != [(a, name) for a in ankles for name in ACC]
        or sorted((c.sensor, c.name) for c in electrodes) != sorted(paired)
        or any(len({c.per_count for c in group}) > 1 for group in (motion, electrodes))
    ):
        raise InputError(
            "the multimodal method takes up to two accelerometers on one scale, "
            "then the electrodes of its pairs on one scale"
        )
