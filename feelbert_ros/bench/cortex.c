// Runs an export's self-test on qemu's MPS2 boards, and prints its report through semihosting.

#include <stdint.h>

#include "replay.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define FPU_ACCESS REGISTER(0xE000ED88)
#define TIMER_CONTROL REGISTER(0xE000E010)
#define TIMER_RELOAD REGISTER(0xE000E014)
#define TIMER_VALUE REGISTER(0xE000E018)
#define TIMER_MASK 0xFFFFFFu
#define PAINT 0xA5A5A5A5u

enum { WRITE = 4, EXIT = 0x18, ENDED = 0x20026, CRASHED = 0x20023, PAINTED = 16384, TURNS = 100000 };

extern uint32_t stack_top[];

static void host(uint32_t job, const void *argument) {
    register uint32_t r0 __asm__("r0") = job;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

static void print(const char *name, unsigned long number) {
    char text[13] = "";
    int place = 11;
    text[place] = '\n';
    do text[--place] = (char)('0' + number % 10); while (number /= 10);
    text[--place] = ' ';
    host(WRITE, name);
    host(WRITE, text + place);
}

static unsigned long now(void) {
    static unsigned long total, last;
    unsigned long value = TIMER_VALUE;
    total += (last - value) & TIMER_MASK;
    last = value;
    return total;
}

// With `-icount`, time is instructions. This many counts are two for each turn.
static unsigned long time_of_turns(void) {
    unsigned long left = TURNS, began = now();
    __asm__ volatile("1: subs %0, #1\n bne 1b" : "+r"(left) : : "cc");
    return now() - began;
}

static __attribute__((noinline)) void run(void) {
    volatile uint32_t *deepest = stack_top - PAINTED;
    for (int i = 0; i < PAINTED - 64; i++) deepest[i] = PAINT;
    TIMER_RELOAD = TIMER_MASK;
    TIMER_VALUE = 0;
    TIMER_CONTROL = 5;
    time_of_turns();  // in which the timer loads
    const unsigned long long counts = time_of_turns();
    const replay_report report = replay(now);
    while (*deepest == PAINT) deepest++;
    print("passed", !report.failure);
    print("miss", (unsigned long)report.worst_miss);
    print("worst", (unsigned long)(2ull * TURNS * report.worst_time / counts));
    print("mean", (unsigned long)(2ull * TURNS * report.mean_time / counts));
    print("stack", 4 * (unsigned long)(stack_top - deepest));
}

void reset(void) {
    FPU_ACCESS |= 0xFu << 20;
    __asm__ volatile("dsb\n isb");
    run();
    host(EXIT, (void *)ENDED);
}

static void crash(void) { host(EXIT, (void *)CRASHED); }

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[3])(void);
} VECTORS = {stack_top, {reset, crash, crash}};
