def neuron(pairs: tuple, biases: tuple, unit: int, x: list[int]) -> int:
    """Weights come two to a word, the first in its low half."""
    total = biases[unit]
    for index in range(0, _UNITS, 2):
        pair = pairs[(unit * _UNITS + index) >> 1]
        total += (((pair & 0xFFFF) ^ 0x8000) - 0x8000) * x[index] + (pair >> 16) * x[index + 1]
    return total


class Network:
    """Each unit of its memory is a running average, whose input and speed the hop decides."""

    def __init__(self) -> None:
        self.memory_q14 = [0] * _UNITS
        self.inputs = [0] * _UNITS
        self.layer = [0] * _UNITS
        self.memory = [0] * _UNITS

    def step(self, f: list[int]) -> None:
        """From the hop's inputs to the logit of a freeze, in Q10."""
        inputs = self.inputs
        layer = self.layer
        for index in range(_INPUTS):
            inputs[index] = f[_F_HOP_STEP + index]
        for unit in range(_UNITS):
            layer[unit] = clamp(neuron(_SENSE_PAIRS, _SENSE_BIASES, unit, inputs) >> 7, 0, 4095)
        for unit in range(_UNITS):
            gate = clamp(neuron(_GATE_PAIRS, _GATE_BIASES, unit, layer) >> 11, 102, 1024)
            candidate = neuron(_CANDIDATE_PAIRS, _CANDIDATE_BIASES, unit, layer) >> 11
            old = self.memory_q14[unit]
            pull = clamp(candidate, -1024, 1023) * 16 - old
            now = squarable(old + (((gate * gate >> 6) * pull + 8192) >> 14))
            self.memory_q14[unit] = now
            self.memory[unit] = (now + 8) >> 4
        for unit in range(_UNITS):
            layer[unit] = clamp(neuron(_MIX_PAIRS, _MIX_BIASES, unit, self.memory) >> 11, 0, 4095)
        logit = neuron(_OUTPUT_PAIRS, _OUTPUT_BIASES, 0, layer) >> 11
        f[_F_NETWORK] = clamp(logit, -32767, 32767)


def skip_network(f: list[int]) -> None:
    """While the leg rests, the network keeps its memory, and its features are 0."""
    for index in range(_INPUTS):
        f[_F_HOP_STEP + index] = 0
    f[_F_NETWORK] = 0
