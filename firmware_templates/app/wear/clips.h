/* The 20 s of signal before each mark: kept in RAM, and written between cues. */
#ifndef CLIPS_H
#define CLIPS_H

#include "records.h"

void clips_open(void);
/* Call when the detector starts afresh. No clip reaches back across that gap. */
void clips_restart(void);
void clips_add(const imu_batch_t *batch, bool cueing);
/* Asks for a clip that ends at this time. Returns false if there is no room or no signal. */
bool clips_keep(record_kind_t kind, uint64_t end);
/* Erases a sector or writes a record, if that will be over by then. Returns whether it did. */
bool clips_work(uint64_t quiet_until);

#endif
