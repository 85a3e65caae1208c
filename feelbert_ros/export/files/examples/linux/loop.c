// A real-time loop for Linux: `loop SECONDS VX` stands up, walks, and lies down, as it does on Ctrl-C.
//
// Its motors are imaginary, and follow perfectly. Put your own bus in the two functions below.
#define _POSIX_C_SOURCE 200809L

#include <errno.h>
#include <feelbert.h>
#include <math.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

static feelbert_real angles[12] = FEELBERT_STANDING_ANGLES;

static feelbert_sensors read_sensors(void) {
    feelbert_sensors sensors = {NULL, NULL, NULL, NULL, NULL, NULL};
    sensors.joint_positions = angles;
    return sensors;
}

// Real motors need a watchdog of their own, as this program can be killed.
static void write_motors(const feelbert_result *result) {
    if (result->started) memcpy(angles, result->position, sizeof angles);
}

static volatile sig_atomic_t interrupted;

static void interrupt(int number) { interrupted = number; }

static long long nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1000000000ll * now.tv_sec + now.tv_nsec;
}

static void sleep_until(long long time) {
    const struct timespec then = {(time_t)(time / 1000000000), (long)(time % 1000000000)};
    while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &then, NULL) == EINTR) continue;
}

static void become_real_time(void) {
    const struct sched_param priority = {.sched_priority = 50};
    if (mlockall(MCL_CURRENT | MCL_FUTURE) != 0) perror("its memory can be paged out");
    if (sched_setscheduler(0, SCHED_FIFO, &priority) != 0) perror("it has no real-time priority");
}

// Into the buffer of stdout, which is written at the end: a terminal could hold up the loop.
static void tell_changes(const feelbert_result *result, double time) {
    static char last[FEELBERT_TEXT_SIZE], text[FEELBERT_TEXT_SIZE];
    static unsigned long told;
    if (strcmp(feelbert_reason(result, text, sizeof text), last) != 0) {
        printf("%6.2f s  %s: %s\n", time, feelbert_state_name(result->state), strcpy(last, text));
    }
    for (unsigned long bit = 1; bit != 0; bit <<= 1) {
        if (!(result->warnings & bit & ~told)) continue;
        printf("%6.2f s  warning: %s\n", time, feelbert_warning(result, bit, text, sizeof text));
    }
    told |= result->warnings;
}

static bool read_number(const char *text, double *number) {
    char *end;
    *number = strtod(text, &end);
    return end != text && *end == '\0' && isfinite(*number);
}

int main(int count, char **arguments) {
    static feelbert_controller controller;
    static char output[1 << 16];
    const long long period = (long long)(1e9 / (double)FEELBERT_RATE);
    double seconds, speed;
    if (count != 3 || !read_number(arguments[1], &seconds) || !read_number(arguments[2], &speed)) {
        fprintf(stderr, "usage: %s SECONDS VX\n", arguments[0]);
        return 2;
    }
    struct sigaction ending = {.sa_handler = interrupt};
    sigaction(SIGINT, &ending, NULL);
    sigaction(SIGTERM, &ending, NULL);
    sigaction(SIGHUP, &ending, NULL);
    setvbuf(stdout, output, _IOFBF, sizeof output);
    become_real_time();
    feelbert_init(&controller);
    feelbert_stand(&controller);

    const long long start = nanoseconds();
    long long due = start, last = start - period, latest = 0, longest = 0;
    double walked = 0, still = 0;  // seconds
    feelbert_command command = {(feelbert_real)speed, 0, 0, 0, 0, 0};
    feelbert_result result;
    do {
        sleep_until(due);
        const long long now = nanoseconds();
        const double elapsed = (double)(now - last) / 1e9;
        const feelbert_sensors sensors = read_sensors();
        feelbert_step(&controller, &command, &sensors, (feelbert_real)elapsed, &result);
        write_motors(&result);
        const long long done = nanoseconds();

        tell_changes(&result, (double)(now - start) / 1e9);
        walked += result.state == FEELBERT_STANDING_UP ? 0 : elapsed;
        if (walked >= seconds || interrupted) feelbert_lie_down(&controller);
        bool moves = false;
        for (int joint = 0; joint < 12; joint++) moves = moves || result.velocity[joint] != 0;
        still = result.state == FEELBERT_LYING_DOWN && !moves ? still + elapsed : 0;
        if (now - due > latest) latest = now - due;
        if (done - now > longest) longest = done - now;
        last = now;
        due = (now - due > period ? now : due) + period;  // missed ticks are not made up
    } while (still < 0.2 && result.state != FEELBERT_HALTED);

    feelbert_damp(&controller);
    const feelbert_state ended = result.state;
    const feelbert_sensors sensors = read_sensors();
    feelbert_step(&controller, NULL, &sensors, (feelbert_real)((double)period / 1e9), &result);
    write_motors(&result);
    printf("It went %.2f m. The longest tick took %.0f us, and the latest began %.0f us late.\n",
           (double)result.pose[0], (double)longest / 1e3, (double)latest / 1e3);
    return ended == FEELBERT_HALTED;
}
