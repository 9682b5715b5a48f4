// What every C and C++ peer shares: its arguments, its clock and its last line.
#pragma once
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static inline double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + 1e-9 * t.tv_nsec;
}

// Reads so many numbers from the arguments, and moves past them.
static inline void read_numbers(char ***arguments, double *target, int count) {
    for (int i = 0; i < count; i++) {
        if (!**arguments) {
            fputs("Too few arguments.\n", stderr);
            exit(2);
        }
        target[i] = strtod(*(*arguments)++, NULL);
    }
}

// Repeats the work for a tenth of a second, and at least twice, as Timing.Least does.
static inline double least_seconds(void (*work)(void *), void *context) {
    double best = 1e300, began = now();
    for (int repeat = 0; repeat < 2 || now() - began < 0.1; repeat++) {
        double start = now();
        __asm__ volatile("" : : "r"(context) : "memory");
        work(context);
        __asm__ volatile("" : : "r"(context) : "memory");
        double seconds = now() - start;
        best = seconds < best ? seconds : best;
    }
    return best;
}

static inline void report(double seconds, const double *answer, int count) {
    printf("%.17g", seconds);
    for (int i = 0; i < count; i++) printf(" %.17g", answer[i]);
    putchar('\n');
}
