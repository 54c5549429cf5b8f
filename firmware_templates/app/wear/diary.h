/* What goes into the diary, and when. store_work does the writing. */
#ifndef DIARY_H
#define DIARY_H

#include "fault.h"

typedef enum { MARK_FALSE_CUE = 1, MARK_MISSED_FREEZE = 2, MARK_MUTE = 3, MARK_UNMUTE = 4 } mark_t;

void diary_open(bool by_watchdog);
/* Call with each decision that comes from a sound signal, after the pins have been set. */
void diary_note_cue(bool cue);
/* Call when the wearer has turned the cue off. */
void diary_end_episode(void);
/* Call with each fault, after the cue has been turned off. */
void diary_note_fault(fault_t fault);
/* Call now and then while a fault lasts. */
void diary_note_idle(void);
void diary_note_mark(mark_t mark, bool clip_lost, uint64_t time, uint64_t held);
void diary_note_battery(uint16_t mv);

#endif
