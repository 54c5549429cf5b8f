"""What a detector costs on an emulated core. These are instructions, not cycles or power."""

from dataclasses import dataclass

import numpy as np

from fogsmith.arrays import Counts
from fogsmith_sim.cores import Emulator

ENTRIES = ("harness_run", "harness_shape")
ENOUGH_INSTRUCTIONS = 6_000_000
"""Counting is slow, so it stops here. Only a method that works on whole windows gets this far
within a few seconds, and its work hardly depends on the signal."""


@dataclass(frozen=True)
class Cost:
    instructions_per_second: int
    worst_call_instructions: int
    flash_bytes: int
    ram_bytes: int


def measure(
    emulator: Emulator,
    prefix: str,
    counts: Counts,
    rate_hz: float,
    warmup: int,
    *,
    push: bool = False,
) -> Cost:
    """Feeds a hop per call, as firmware that reads a FIFO would. With `push`, it gives a sample per
    call, and the worst call is then a whole hop's.

    Flash includes the compiler's helpers. RAM is the state, a decision and the deepest stack.
    """
    shape = emulator.call("harness_shape", np.zeros(1), 1, 5)[0].tolist()
    _, _, hop, state_bytes, decision_bytes = shape
    calls: list[int] = []
    contents = (bytes(state_bytes), bytes(decision_bytes), counts.tobytes())
    with emulator.buffers(*contents) as (state, decision, samples):
        hops = [samples + index * hop * counts[0].nbytes for index in range(len(counts) // hop)]
        emulator.invoke(f"{prefix}_init", state)
        # The warm-up skips the classifier, and so would flatter the figure.
        for address in hops[:warmup]:
            emulator.invoke(f"{prefix}_feed", state, address, hop, decision)
        with emulator.metered() as meter:
            for address in hops[warmup:]:
                before = meter.instructions
                if push:
                    for sample in range(
                        address, address + hop * counts[0].nbytes, counts[0].nbytes
                    ):
                        emulator.invoke(f"{prefix}_push", state, sample, decision)
                else:
                    emulator.invoke(f"{prefix}_feed", state, address, hop, decision)
                calls.append(meter.instructions - before)
                if meter.instructions > ENOUGH_INSTRUCTIONS:
                    break
            stack_bytes = meter.stack_bytes
    sections = emulator.section_bytes
    harness_bytes = sum(emulator.sizes[name] for name in ENTRIES)
    return Cost(
        instructions_per_second=round(float(np.mean(calls)) * rate_hz / hop),
        worst_call_instructions=max(calls),
        flash_bytes=sections[".text"] + sections[".data"] - harness_bytes,
        ram_bytes=state_bytes + decision_bytes + stack_bytes + sections[".data"] + sections[".bss"],
    )
