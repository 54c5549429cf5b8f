/* Each value is predicted from the two before it, and the error takes a Rice code whose size
 * follows the last errors. The constants suit real walks at 52 Hz. Errors wrap at 16 bits, so
 * every int16 comes back. */
#include "pack.h"

#define FIRST_SPREAD 1024U
#define ESCAPE 12U

/* Lowest bit first. */
static void put(packer_t *packer, uint32_t value, uint32_t bits) {
    while (bits > 0U) {
        const uint32_t used = packer->bits % 8U;
        const uint32_t taken = (bits < (8U - used)) ? bits : (8U - used);
        uint8_t *const byte = &packer->bytes[packer->bits / 8U];
        *byte = (uint8_t)(((used > 0U) ? *byte : 0U) | ((value & ((1U << taken) - 1U)) << used));
        value >>= taken;
        bits -= taken;
        packer->bits += taken;
    }
}

static void put_error(packer_t *packer, uint32_t *spread, uint32_t error) {
    /* 0, -1, 1, -2 and so on become 0, 1, 2, 3. */
    const uint32_t folded = (error < 0x8000U) ? (2U * error) : ((2U * (0xFFFFU - error)) + 1U);
    uint32_t low_bits = 0U;
    for (uint32_t usual = (5U * *spread) / 8U; usual > 1U; usual /= 2U) {
        low_bits++;
    }
    const uint32_t ones = folded >> low_bits;
    if (ones < ESCAPE) {
        put(packer, (1U << ones) - 1U, ones + 1U);
        put(packer, folded, low_bits);
    } else {
        put(packer, (1U << ESCAPE) - 1U, ESCAPE);
        put(packer, folded, 16U);
    }
    *spread = (*spread / 2U) + folded;
}

void pack_start(packer_t *packer, uint8_t *bytes) {
    packer->bytes = bytes;
    packer->bits = 0U;
    packer->samples = 0U;
}

void pack_sample(packer_t *packer, const imu_sample_t *sample) {
    for (uint32_t axis = 0U; axis < (CONFIG_GYRO ? IMU_AXES : IMU_GYRO); axis++) {
        const int32_t value = sample->axes[axis];
        if (packer->samples == 0U) {
            put(packer, (uint32_t)value, 16U);
            packer->slope[axis] = 0;
            packer->spread[axis] = FIRST_SPREAD;
        } else {
            const int32_t predicted = packer->last[axis] + (packer->slope[axis] / 2);
            put_error(packer, &packer->spread[axis], (uint32_t)(value - predicted) & 0xFFFFU);
            packer->slope[axis] = value - packer->last[axis];
        }
        packer->last[axis] = value;
    }
    packer->samples++;
}
