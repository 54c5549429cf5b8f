/* A small network that remembers what the leg was doing. Each unit of its memory is a running
 * average, and the hop's inputs decide both what goes into it and how fast:
 *
 *   sensed     = clamp(sense * inputs, 0, 4)
 *   memory    += clamp(gate * sensed, 0.1, 1)^2 * (clamp(candidate * sensed, -1, 1) - memory)
 *   the logit  = output * clamp(mix * memory, 0, 4)
 *
 * The memory never feeds itself, and every hop replaces at least a hundredth of it. So it forgets
 * its own rounding, and cannot drift or latch.
 *
 * Scaling: weights are in Q11 and within 2^13, and biases within 2^28. Inputs are in Q6 and all
 * other values in Q10, within 2^12. So a sum of 16 products and a bias fits 30 bits. Each bias
 * includes the half that makes its shift round to the nearest. */
#define FOG_ONE_Q10 1024
#define FOG_FOUR_Q10 4095
#define FOG_SLOWEST_GATE_Q10 102

static inline int32_t fog_neuron(const FOG_ROM int16_t *weights, int32_t bias, const int16_t *x,
                                 size_t count) {
    int32_t sum = bias;
    FOG_UNROLLED
    for (size_t index = 0U; index < count; index++) {
        sum += (int32_t)weights[index] * x[index];
    }
    return sum;
}

/* A unit of any layer but the first, in Q10. */
static inline int32_t fog_unit(const FOG_ROM int16_t *weights, const FOG_ROM int32_t *biases,
                               size_t unit, const int16_t *x) {
    return fog_neuron(&weights[unit * FOG_UNITS], biases[unit], x, FOG_UNITS) >> 11;
}

/* Takes a hop's inputs, and gives the logit of a freeze in Q10. */
static int16_t fog_network_step(fog_network_t *network, const int16_t *inputs) {
    int16_t layer[FOG_UNITS];
    int16_t memory[FOG_UNITS];
    for (size_t unit = 0U; unit < (size_t)FOG_UNITS; unit++) {
        const int32_t sum_q17 = fog_neuron(&fog_sense_weights[unit * FOG_INPUTS],
                                           fog_sense_biases[unit], inputs, FOG_INPUTS);
        layer[unit] = (int16_t)fog_clamp(sum_q17 >> 7, 0, FOG_FOUR_Q10);
    }
    for (size_t unit = 0U; unit < (size_t)FOG_UNITS; unit++) {
        const int32_t gate = fog_clamp(fog_unit(fog_gate_weights, fog_gate_biases, unit, layer),
                                       FOG_SLOWEST_GATE_Q10, FOG_ONE_Q10);
        const int32_t candidate =
            fog_clamp(fog_unit(fog_candidate_weights, fog_candidate_biases, unit, layer),
                      -FOG_ONE_Q10, FOG_ONE_Q10 - 1);
        /* Four more bits, or the slowest gate would stall short of its candidate. */
        const int32_t share_q14 = (gate * gate) >> 6;
        const int32_t old = network->memory_q14[unit];
        const int32_t now =
            fog_squarable(old + (((share_q14 * ((candidate * 16) - old)) + 8192) >> 14));
        network->memory_q14[unit] = (int16_t)now;
        memory[unit] = (int16_t)((now + 8) >> 4);
    }
    for (size_t unit = 0U; unit < (size_t)FOG_UNITS; unit++) {
        layer[unit] = (int16_t)fog_clamp(fog_unit(fog_mix_weights, fog_mix_biases, unit, memory), 0,
                                         FOG_FOUR_Q10);
    }
    return (int16_t)fog_clamp(fog_unit(fog_output_weights, fog_output_biases, 0U, layer), -32767,
                              32767);
}

/* While the leg rests, the network stands still and keeps its memory, and these features are 0. */
static inline void fog_network_skip(fog_feature_t *f) {
    /* Volatile, or the compiler would call memset, which a bare target may lack. */
    volatile fog_feature_t *const inputs = &f[FOG_F_HOP_STEP];
    for (size_t index = 0U; index < (size_t)FOG_INPUTS; index++) {
        inputs[index] = 0;
    }
    f[FOG_F_NETWORK] = 0;
}
