// The problem that both RK4 peers solve. It is compiled with -DMODEL=avian -DSTATES=6 -DCONTROLS=2, or the like.
// Arguments: the parameters, the initial state, the controls, the end time and the number of steps.
#pragma once
#include "bench.h"
#include "models.h"

#define JOIN(a, b) a##b
#define RHS_OF(model) JOIN(model, _rhs)
#define RHS RHS_OF(MODEL)

typedef struct {
    MODEL parameters;
    double initial[STATES], controls[CONTROLS + 1], end, steps, final[STATES];
} problem;

static inline int time_problem(char **arguments, void (*solve)(void *)) {
    static problem p;
    read_numbers(&arguments, (double *)&p.parameters, sizeof p.parameters / sizeof(double));
    read_numbers(&arguments, p.initial, STATES);
    read_numbers(&arguments, p.controls, CONTROLS);
    read_numbers(&arguments, &p.end, 1);
    read_numbers(&arguments, &p.steps, 1);
    report(least_seconds(solve, &p), p.final, STATES);
    return 0;
}
