// The self-test on Linux, as on a Raspberry Pi. Its exit status is 1 if it fails.
#ifndef ARDUINO
#define _POSIX_C_SOURCE 200809L

#include <feelbert.h>
#include <stdio.h>
#include <time.h>

#include "replay.h"

// Of this thread alone, so that other programs do not count.
static unsigned long nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1000000000ul * (unsigned long)now.tv_sec + (unsigned long)now.tv_nsec;
}

int main(void) {
    replay_report report = replay(nanoseconds);
    printf("%s: %d ticks\n", feelbert_id(), report.ticks);
    printf("worst tick %.1f us, mean %.1f us, of a period of %.0f us\n", report.worst_time / 1e3,
           report.mean_time / 1e3, 1e6 / (double)FEELBERT_RATE);
    if (report.failure) {
        printf("FAILED from tick %d: %s\n", report.first_wrong, report.failure);
    } else {
        printf("PASSED: the largest error is %d%% of the tolerance\n", report.worst_miss);
    }
    return report.failure != NULL;
}
#else
typedef int the_sketch_has_the_main_program;
#endif
