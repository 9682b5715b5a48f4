// Classical RK4 in plain C.
#include "rk4_problem.h"

static void solve(void *context) {
    const problem p = *(problem *)context;
    const double h = p.end / p.steps;
    double x[STATES], y[STATES], k1[STATES], k2[STATES], k3[STATES], k4[STATES];
    for (int i = 0; i < STATES; i++) x[i] = p.initial[i];
    for (long step = 0, steps = (long)p.steps; step < steps; step++) {
        RHS(&p.parameters, x, p.controls, k1);
        for (int i = 0; i < STATES; i++) y[i] = x[i] + h / 2 * k1[i];
        RHS(&p.parameters, y, p.controls, k2);
        for (int i = 0; i < STATES; i++) y[i] = x[i] + h / 2 * k2[i];
        RHS(&p.parameters, y, p.controls, k3);
        for (int i = 0; i < STATES; i++) y[i] = x[i] + h * k3[i];
        RHS(&p.parameters, y, p.controls, k4);
        for (int i = 0; i < STATES; i++) x[i] += h / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]);
    }
    for (int i = 0; i < STATES; i++) ((problem *)context)->final[i] = x[i];
}

int main(int argc, char **argv) { return argc > 1 ? time_problem(argv + 1, solve) : 2; }
