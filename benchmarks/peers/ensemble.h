// RK4 members of the avian model, LANES at a time in GCC's vector extensions; with one lane it is plain scalar C.
// Arguments: the parameters, the initial state, the end time, the steps, the members, and a file with each member's beta1 and beta3.
#pragma once
#include <string.h>
#include "bench.h"
#include "models.h"

#if LANES == 1
typedef double number;
#else
typedef double number __attribute__((vector_size(8 * LANES)));
#endif

enum { STATES = 6 };

typedef struct {
    avian p;
    double initial[STATES], end, steps, members, *beta1, *beta3, *people, *birds;
} ensemble;

// avian_rhs, with the two rates that vary taken from the lanes, and the controls at their baselines.
static inline void rhs(const avian *p, number beta1, number beta3, const number *x, number *dx) {
    number Sh = x[0], Vh = x[1], Ih = x[2], Rh = x[3], Sb = x[4], Ib = x[5];
    number fromS = beta1 / p->Nb * Sh * Ib, fromV = p->beta2 / p->Nb * Vh * Ib, birds = beta3 / p->Nb * Sb * Ib;
    dx[0] = p->mu * (1 - p->eps) * p->Nh - p->mu * Sh - fromS + p->theta * Vh + p->sigma * Rh;
    dx[1] = p->mu * p->eps * p->Nh - fromV - (p->mu + p->theta) * Vh;
    dx[2] = fromS + fromV - (p->gamma + p->mu) * Ih;
    dx[3] = p->gamma * Ih - (p->mu + p->sigma) * Rh;
    dx[4] = p->mub * p->Nb - p->mub * Sb - birds;
    dx[5] = birds - p->mub * Ib;
}

static void solve(void *context) {
    const ensemble e = *(ensemble *)context;
    const double h = e.end / e.steps;
    for (long first = 0; first < (long)e.members; first += LANES) {
        number beta1, beta3, x[STATES], y[STATES], k1[STATES], k2[STATES], k3[STATES], k4[STATES];
        memcpy(&beta1, e.beta1 + first, sizeof beta1);
        memcpy(&beta3, e.beta3 + first, sizeof beta3);
        for (int i = 0; i < STATES; i++) x[i] = (number){0} + e.initial[i];
        for (long step = 0, steps = (long)e.steps; step < steps; step++) {
            rhs(&e.p, beta1, beta3, x, k1);
            for (int i = 0; i < STATES; i++) y[i] = x[i] + h / 2 * k1[i];
            rhs(&e.p, beta1, beta3, y, k2);
            for (int i = 0; i < STATES; i++) y[i] = x[i] + h / 2 * k2[i];
            rhs(&e.p, beta1, beta3, y, k3);
            for (int i = 0; i < STATES; i++) y[i] = x[i] + h * k3[i];
            rhs(&e.p, beta1, beta3, y, k4);
            for (int i = 0; i < STATES; i++) x[i] += h / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]);
        }
        number people = x[2], birds = x[5];
        memcpy(e.people + first, &people, sizeof people);
        memcpy(e.birds + first, &birds, sizeof birds);
    }
}

int main(int argc, char **argv) {
    static ensemble e;
    char **arguments = argv + (argc > 0);
    read_numbers(&arguments, (double *)&e.p, sizeof e.p / sizeof(double));
    read_numbers(&arguments, e.initial, STATES);
    read_numbers(&arguments, &e.end, 1);
    read_numbers(&arguments, &e.steps, 1);
    read_numbers(&arguments, &e.members, 1);

    size_t members = (size_t)e.members;
    double *memory = malloc(4 * members * sizeof(double));
    FILE *draws = *arguments ? fopen(*arguments, "rb") : NULL;
    if (!memory || !draws || members % LANES || fread(memory, sizeof(double), 2 * members, draws) != 2 * members) return 2;
    e.beta1 = memory, e.beta3 = memory + members, e.people = memory + 2 * members, e.birds = memory + 3 * members;

    double seconds = least_seconds(solve, &e);
    report(seconds, e.people, 2 * members);
    return 0;
}
