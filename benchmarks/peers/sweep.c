// The textbook sweep: RK4 forward and backward with averages at half steps, and a fixed weight of the new controls.
//   sweep OPTIMUM FIRST_STEPS   finds the steps, weight and sweeps that reach the optimum to 1e-6 with the least work
//   sweep STEPS WEIGHT SWEEPS   times them. It is told when to stop, and so pays for no test of convergence.
#include <math.h>
#include "bench.h"
#include "sweep_models.h"

#define EACH(i, count) for (int i = 0; i < (count); i++)

typedef struct { int steps, sweeps; double weight, objective, (*x)[N], (*u)[M]; } run;

static double forward(const run *r) {
    double h = T / r->steps, total = 0, x[N], y[N], k1[N], k2[N], k3[N], k4[N], half[M];
    EACH(i, N) r->x[0][i] = x[i] = START[i];
    EACH(k, r->steps) {
        EACH(j, M) half[j] = (r->u[k][j] + r->u[k + 1][j]) / 2;
        double cost = rhs(x, r->u[k], k1);
        EACH(i, N) y[i] = x[i] + h / 2 * k1[i];
        cost += 2 * rhs(y, half, k2);
        EACH(i, N) y[i] = x[i] + h / 2 * k2[i];
        cost += 2 * rhs(y, half, k3);
        EACH(i, N) y[i] = x[i] + h * k3[i];
        cost += rhs(y, r->u[k + 1], k4);
        EACH(i, N) r->x[k + 1][i] = x[i] += h / 6 * (k1[i] + 2 * (k2[i] + k3[i]) + k4[i]);
        total += h / 6 * cost;
    }
    return total;
}

// Goes back from a costate of 0, and updates each control as it passes.
static void backward(const run *r) {
    double h = T / r->steps, l[N] = {0}, y[N], x[N], k1[N], k2[N], k3[N], k4[N], half[M], old[M], best[M];
    for (int k = r->steps;; k--) {
        law(r->x[k], l, best);
        EACH(j, M) {
            old[j] = r->u[k][j];
            r->u[k][j] += r->weight * ((best[j] < LOWER[j] ? LOWER[j] : best[j] > UPPER[j] ? UPPER[j] : best[j]) - old[j]);
        }
        if (k == 0) return;
        EACH(j, M) half[j] = (old[j] + r->u[k - 1][j]) / 2;
        EACH(i, N) x[i] = (r->x[k][i] + r->x[k - 1][i]) / 2;
        costate(r->x[k], old, l, k1);
        EACH(i, N) y[i] = l[i] - h / 2 * k1[i];
        costate(x, half, y, k2);
        EACH(i, N) y[i] = l[i] - h / 2 * k2[i];
        costate(x, half, y, k3);
        EACH(i, N) y[i] = l[i] - h * k3[i];
        costate(r->x[k - 1], r->u[k - 1], y, k4);
        EACH(i, N) l[i] -= h / 6 * (k1[i] + 2 * (k2[i] + k3[i]) + k4[i]);
    }
}

static void start(const run *r) {
    EACH(k, r->steps + 1) EACH(j, M) r->u[k][j] = LOWER[j];
}

static void solve(void *context) {
    run *r = context;
    start(r);
    EACH(sweep, r->sweeps) forward(r), backward(r);
    r->objective = forward(r);
}

// The sweeps after which the objective is within 1e-6 and stays so for four more; over the most, if there are none.
static int sweeps_needed(const run *r, double optimum, int most) {
    int needed = 0;
    start(r);
    for (int sweep = 0; sweep <= needed + 4 && needed <= most; sweep++, backward(r)) {
        double error = fabs(forward(r) / optimum - 1);
        needed = isnan(error) ? most + 1 : error < 1e-6 ? needed : sweep + 1;
    }
    return needed;
}

// A finer grid than the coarsest that suffices may save more in sweeps than it costs, so the search goes on a little.
static run tuned(run r, double optimum) {
    run best = {0};
    int first = r.steps, most = first > 10000 ? 12 : 100;
    for (int beyond = 0; beyond < 3 && r.steps < 2 * first + 5000; r.steps += 1 + r.steps / 25, beyond += best.steps > 0) {
        for (r.weight = 1; r.weight > 0.04; r.weight -= 0.05) {
            int limit = best.steps ? ((long)best.steps * best.sweeps - 1) / r.steps : most;
            if ((r.sweeps = sweeps_needed(&r, optimum, limit)) <= limit) best = r;
        }
    }
    return best;
}

int main(int count, char **arguments) {
    double given[3] = {0};
    arguments++;
    read_numbers(&arguments, given, count == 3 ? 2 : 3);
    run r = count == 3 ? (run){.steps = given[1]} : (run){.steps = given[0], .weight = given[1], .sweeps = given[2]};
    r.x = malloc((2 * r.steps + 5001) * sizeof *r.x);
    r.u = malloc((2 * r.steps + 5001) * sizeof *r.u);
    if (count == 3) {
        r = tuned(r, given[0]);
        report(0, (double[]){r.steps, r.weight, r.sweeps}, 3);
    } else {
        double seconds = least_seconds(solve, &r);
        report(seconds, &r.objective, 1);
    }
}
