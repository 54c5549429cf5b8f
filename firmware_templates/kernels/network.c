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
#define FOG_ROW_PAIRS ((size_t)FOG_UNITS / 2U)
#define FOG_ONE_Q10 1024
#define FOG_FOUR_Q10 4095
#define FOG_SLOWEST_GATE_Q10 102

/* Weights come two to a word, the first in its low half. */
static inline int32_t fog_low_half(int32_t pair) {
#if defined(__arm__) && defined(__GNUC__)
    return (int16_t)pair; /* C leaves this to the compiler, and these keep the low bits. */
#else
    return (int32_t)(((uint32_t)pair & 0xFFFFU) ^ 0x8000U) - INT32_C(0x8000);
#endif
}

static inline int32_t fog_neuron(const FOG_ROM int32_t *pairs, int32_t bias, const int32_t *x) {
    int32_t sum = bias;
    FOG_UNROLLED
    for (size_t index = 0U; index < FOG_ROW_PAIRS; index++) {
        const int32_t pair = pairs[index];
        sum += fog_low_half(pair) * x[2U * index];
        sum += (pair >> 16) * x[(2U * index) + 1U];
    }
    return sum;
}

/* Each unit's bias, plus its row of weights times x. */
static FOG_OUTLINE void fog_layer(const FOG_ROM int32_t *pairs, const FOG_ROM int32_t *biases,
                                  const int32_t *x, int32_t *sums) {
#if defined(__ARM_FEATURE_SIMD32) && (defined(__clang__) || (__GNUC__ >= 10))
    /* One instruction adds two products, and all of x fits the registers. */
    int32_t packed[FOG_ROW_PAIRS];
    FOG_UNROLLED
    for (size_t index = 0U; index < FOG_ROW_PAIRS; index++) {
        const uint32_t low = (uint32_t)x[2U * index] & 0xFFFFU;
        packed[index] = (int32_t)(low | ((uint32_t)x[(2U * index) + 1U] << 16));
    }
    FOG_UNROLLED
    for (size_t unit = 0U; unit < (size_t)FOG_UNITS; unit++) {
        int32_t sum = biases[unit];
        FOG_UNROLLED
        for (size_t index = 0U; index < FOG_ROW_PAIRS; index++) {
            sum = __builtin_arm_smlad(pairs[(unit * FOG_ROW_PAIRS) + index], packed[index], sum);
        }
        sums[unit] = sum;
    }
#else
    for (size_t unit = 0U; unit < (size_t)FOG_UNITS; unit++) {
        sums[unit] = fog_neuron(&pairs[unit * FOG_ROW_PAIRS], biases[unit], x);
    }
#endif
}

/* The shift takes a layer's sums to Q10. */
static inline void fog_activate(const int32_t *sums, uint8_t shift, int32_t *x) {
    FOG_UNROLLED
    for (size_t unit = 0U; unit < (size_t)FOG_UNITS; unit++) {
        x[unit] = fog_clamp(sums[unit] >> shift, 0, FOG_FOUR_Q10);
    }
}

/* Takes a hop's inputs, and gives the logit of a freeze in Q10. */
static FOG_OUTLINE int16_t fog_network_step(fog_network_t *network, const int16_t *inputs) {
    int32_t x[FOG_UNITS];
    int32_t sums[FOG_UNITS];
    int16_t share_q14[FOG_UNITS];
    /* Where there are fewer inputs than units, each row of weights is filled up with zeros. */
    FOG_UNROLLED
    for (size_t index = 0U; index < (size_t)FOG_UNITS; index++) {
        x[index] = (index < (size_t)FOG_INPUTS) ? inputs[index] : 0;
    }
    fog_layer(fog_sense_pairs, fog_sense_biases, x, sums);
    fog_activate(sums, 7U, x);
    fog_layer(fog_gate_pairs, fog_gate_biases, x, sums);
    for (size_t unit = 0U; unit < (size_t)FOG_UNITS; unit++) {
        const int32_t gate = fog_clamp(sums[unit] >> 11, FOG_SLOWEST_GATE_Q10, FOG_ONE_Q10);
        /* Four more bits, or the slowest gate would stall short of its candidate. */
        share_q14[unit] = (int16_t)((gate * gate) >> 6);
    }
    fog_layer(fog_candidate_pairs, fog_candidate_biases, x, sums);
    for (size_t unit = 0U; unit < (size_t)FOG_UNITS; unit++) {
        const int32_t candidate = FOG_SATURATE(sums[unit] >> 11, 11); /* Within 1. */
        const int32_t old = network->memory_q14[unit];
        const int32_t pull = share_q14[unit] * ((candidate * 16) - old);
        const int32_t now = fog_squarable(old + ((pull + 8192) >> 14));
        network->memory_q14[unit] = (int16_t)now;
        x[unit] = (now + 8) >> 4;
    }
    fog_layer(fog_mix_pairs, fog_mix_biases, x, sums);
    fog_activate(sums, 11U, x);
    const int32_t logit = fog_neuron(fog_output_pairs, fog_output_biases[0], x);
    return (int16_t)fog_clamp(logit >> 11, -INT16_MAX, INT16_MAX);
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
