// The lockdown with a budget as a sparse nonlinear program for Ipopt: Radau IIA collocation, with a constant control in each step and
// analytic first and second derivatives.
// Arguments: stages (2 or 3), steps, beta, gamma, budget, and the initial S, I and C.
#include <coin/IpStdCInterface.h>
#include "bench.h"

#define HORIZON 100.0
#define MOST_CONTROL 0.5
#define R6 2.449489742783178

static const double RADAU2[3][3] = {{5.0 / 12, -1.0 / 12}, {0.75, 0.25}};
static const double RADAU3[3][3] = {{(88 - 7 * R6) / 360, (296 - 169 * R6) / 1800, (-2 + 3 * R6) / 225},
                                    {(296 + 169 * R6) / 1800, (88 + 7 * R6) / 360, (-2 - 3 * R6) / 225},
                                    {(16 - R6) / 36, (16 + R6) / 36, 1.0 / 9}};
enum { S, I, C, STATES };

static int stages, steps;
static double h, beta, gamma_, budget, initial[STATES], objective, *solution;
static const double (*a)[3];

// Each step holds its control, and then the state at each stage.
static int control(int k) { return k * (1 + STATES * stages); }
static int state(int k, int stage) { return control(k) + 1 + STATES * stage; }
static int equation(int k, int stage) { return STATES * (k * stages + stage); }

static void rhs(const double *x, double u, double *f) {
    double incidence = beta * (1 - u) * x[S] * x[I];
    f[S] = -incidence, f[I] = incidence - gamma_ * x[I], f[C] = incidence;
}

static Bool value(Index n, Number *z, Bool fresh, Number *result, UserDataPtr data) {
    *result = z[n - 1];
    return TRUE;
}

static Bool gradient(Index n, Number *z, Bool fresh, Number *result, UserDataPtr data) {
    for (int i = 0; i < n; i++) result[i] = i == n - 1;
    return TRUE;
}

static Bool constraints(Index n, Number *z, Bool fresh, Index m, Number *g, UserDataPtr data) {
    g[m - 1] = 0;
    for (int k = 0; k < steps; k++) {
        const double *start = k ? z + state(k - 1, stages - 1) : initial;
        double f[3][STATES];
        for (int j = 0; j < stages; j++) rhs(z + state(k, j), z[control(k)], f[j]);
        for (int i = 0; i < stages; i++)
            for (int c = 0; c < STATES; c++) {
                double defect = z[state(k, i) + c] - start[c];
                for (int j = 0; j < stages; j++) defect -= h * a[i][j] * f[j][c];
                g[equation(k, i) + c] = defect;
            }
        g[m - 1] += h * z[control(k)];
    }
    return TRUE;
}

// Ipopt asks first for the places of the entries, and later for their values.
#define ENTRY(row, column, entry) (values ? (void)(values[at++] = (entry)) : (void)(rows[at] = (row), columns[at++] = (column)))

static Bool jacobian(Index n, Number *z, Bool fresh, Index m, Index count, Index *rows, Index *columns, Number *values, UserDataPtr data) {
    int at = 0;
    for (int k = 0; k < steps; k++) {
        for (int i = 0; i < stages; i++)
            for (int c = 0; c < STATES; c++) {
                int row = equation(k, i) + c;
                double in_control = 0;
                for (int j = 0; j < stages; j++) {
                    int x = state(k, j);
                    double weight = h * a[i][j] * (c == S ? beta : -beta);
                    ENTRY(row, x + S, weight * (1 - z[control(k)]) * z[x + I] + (i == j && c == S));
                    ENTRY(row, x + I, weight * (1 - z[control(k)]) * z[x + S] + (c == I ? h * a[i][j] * gamma_ + (i == j) : 0));
                    if (values) in_control -= weight * z[x + S] * z[x + I];
                }
                ENTRY(row, control(k), in_control);
                if (c == C) ENTRY(row, state(k, i) + C, 1);
                if (k) ENTRY(row, state(k - 1, stages - 1) + c, -1);
            }
        ENTRY(m - 1, control(k), h);
    }
    return at == count;
}

static Bool hessian(Index n, Number *z, Bool fresh, Number scale, Index m, Number *y, Bool fresh_y, Index count, Index *rows,
                    Index *columns, Number *values, UserDataPtr data) {
    int at = 0;
    for (int k = 0; k < steps; k++)
        for (int j = 0; j < stages; j++) {
            int x = state(k, j);
            double weight = 0;
            for (int i = 0; values && i < stages; i++) {
                const double *own = y + equation(k, i);
                weight += h * a[i][j] * beta * (own[S] - own[I] - own[C]);
            }
            ENTRY(x + I, x + S, weight * (1 - z[control(k)]));
            ENTRY(x + S, control(k), -weight * z[x + I]);
            ENTRY(x + I, control(k), -weight * z[x + S]);
        }
    return at == count;
}

// Spreads the budget evenly, and takes an Euler step to each stage.
static void guess(double *z) {
    for (int k = 0; k < steps; k++) {
        const double *start = k ? z + state(k - 1, stages - 1) : initial;
        double f[STATES];
        rhs(start, z[control(k)] = budget / HORIZON, f);
        for (int i = 0; i < stages; i++)
            for (int c = 0; c < STATES; c++) z[state(k, i) + c] = start[c] + h * (a[i][0] + a[i][1] + a[i][2]) * f[c];
    }
}

static void solve(void *problem) {
    guess(solution);
    if (IpoptSolve(problem, solution, NULL, &objective, NULL, NULL, NULL, NULL) != Solve_Succeeded) objective = -1;
}

int main(int count, char **arguments) {
    double given[5];
    arguments++;
    read_numbers(&arguments, given, 5);
    read_numbers(&arguments, initial, STATES);
    stages = given[0], steps = given[1], beta = given[2], gamma_ = given[3], budget = given[4];
    h = HORIZON / steps, a = stages == 2 ? RADAU2 : RADAU3;

    int n = control(steps), m = equation(steps, 0) + 1;
    double lower[n], upper[n], least[m], most[m], z[n];
    for (int i = 0; i < n; i++) lower[i] = -1e20, upper[i] = 1e20;
    for (int k = 0; k < steps; k++) lower[control(k)] = 0, upper[control(k)] = MOST_CONTROL;
    for (int i = 0; i < m; i++) least[i] = most[i] = 0;
    least[m - 1] = -1e20, most[m - 1] = budget, solution = z;

    int entries = steps * (stages * (STATES * (2 * stages + 2) + 1) + 1) - stages * STATES;
    IpoptProblem problem =
        CreateIpoptProblem(n, lower, upper, m, least, most, entries, 3 * stages * steps, 0, value, constraints, gradient, jacobian, hessian);
    AddIpoptIntOption(problem, "print_level", 0);
    AddIpoptStrOption(problem, "sb", "yes");
    AddIpoptStrOption(problem, "mu_strategy", "adaptive");
    AddIpoptNumOption(problem, "tol", 1e-6);
    double seconds = least_seconds(solve, problem);
    report(seconds, &objective, 1);
}
