/* Samples in about two thirds of their size, without loss. docs/boards/formats.md has the code. */
#ifndef PACK_H
#define PACK_H

#include "imu.h"

/* The most that one sample takes. */
#define PACK_SAMPLE_BYTES 21U

typedef struct {
    uint8_t *bytes;
    uint32_t bits;
    uint32_t samples;
    int32_t last[IMU_AXES];
    int32_t slope[IMU_AXES];
    uint32_t spread[IMU_AXES];
} packer_t;

void pack_start(packer_t *packer, uint8_t *bytes);
/* The buffer must have room for PACK_SAMPLE_BYTES more. */
void pack_sample(packer_t *packer, const imu_sample_t *sample);

static inline uint32_t pack_size(const packer_t *packer) {
    return (packer->bits + 7U) / 8U;
}

#endif
