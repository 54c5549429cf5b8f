/* log2 of the mean of some windows' energies, in Q8. Their sum is below 2^48. `noise` rules out
 * log(0), and `unit_q15` is log2 of what an energy of 1 stands for. */
static int16_t fog_energy_log2(uint64_t energy, uint32_t windows, uint32_t noise,
                               int32_t unit_q15) {
    const uint64_t total = energy + ((uint64_t)noise * windows);
    const int32_t level_q15 = (fog_log2_wide_q15(total) - fog_log2_q15(windows)) + unit_q15;
    return (int16_t)fog_clamp((level_q15 + 64) >> 7, -INT16_MAX, INT16_MAX);
}

static void fog_thigh_store(fog_thigh_t *t, uint64_t energy) {
    const uint8_t slot = (t->next < (uint8_t)FOG_THIGH_WINDOWS) ? t->next : (uint8_t)0U;
    t->energy[slot] = energy;
    t->next = (uint8_t)(slot + 1U);
}

/* Over the latest windows, of which there are 1 to FOG_THIGH_WINDOWS. */
static int16_t fog_thigh_log2(const fog_thigh_t *t, int32_t windows) {
    int32_t slot = t->next;
    uint64_t energy = 0U;
    for (int32_t age = 0; age < windows; age++) {
        slot = fog_clamp((slot > 0) ? (slot - 1) : FOG_THIGH_WINDOWS, 0, FOG_THIGH_WINDOWS - 1);
        energy += t->energy[slot];
    }
    return fog_energy_log2(energy, (uint32_t)windows, FOG_THIGH_NOISE, FOG_THIGH_UNIT_Q15);
}
