/* From the IMU's FIFO through the detector, a block at a time. */
#ifndef STREAM_H
#define STREAM_H

#include "../src/fog.h"
#include "fault.h"

/* The longest that reading a block, deciding and reporting take. */
#define STREAM_READ_TIME CLOCK_MS(20U)

typedef struct {
    imu_batch_t batch;
    uint32_t samples_fed;    /* since the start, with this block's */
    fog_decision_t decision; /* if it is ready, it came with the last sample */
} block_t;

/* Whether the detector reproduces its golden vector. */
bool stream_selftest(void);
/* Starts the IMU and the detector afresh. */
fault_t stream_start(void);
/* When the next block should be complete. */
uint64_t stream_due(void);
/* The block may be used only if there is no fault. */
fault_t stream_read(block_t *block);
/* Call after a decision, to power the gyroscope only while the detector listens to it. */
fault_t stream_follow_rest(void);

#endif
