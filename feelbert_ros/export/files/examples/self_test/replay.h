// Replays a recorded walk, compares the outputs with Python's, and times each tick. No motor moves.
#ifndef REPLAY_H
#define REPLAY_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    const char *failure;  // NULL if it passed
    int ticks;            // that were run
    int first_wrong;      // the first tick whose outputs differ, or -1
    int worst_miss;       // in percent of the tolerance
    unsigned long worst_time, mean_time;  // of a tick, in the units of `now`
} replay_report;

// `now` is any counter that rises, and that may wrap round from ULONG_MAX.
replay_report replay(unsigned long (*now)(void));

#ifdef __cplusplus
}
#endif

#endif
