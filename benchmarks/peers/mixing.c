// The right-hand side of SEIR with densely mixing groups, as a plain loop.
// Arguments: the number of groups, the calls to time, beta, sigma and gamma. The matrix and the state are as in LargeModels.cs.
#include "bench.h"

static int groups, calls;
static double beta, sigma, gamma_, *contacts, *state, *slope, *prevalence;

__attribute__((noinline)) static void rhs(const double *restrict x, double *restrict dx, double *restrict share) {
    const int n = groups;
    const double *S = x, *E = x + n, *I = x + 2 * n, *R = x + 3 * n;
    for (int b = 0; b < n; b++) share[b] = I[b] / (S[b] + E[b] + I[b] + R[b]);
    for (int a = 0; a < n; a++) {
        double force = 0;
        for (int b = 0; b < n; b++) force += contacts[a * n + b] * share[b];
        double infection = beta * force * S[a];
        dx[a] = -infection;
        dx[n + a] = infection - sigma * E[a];
        dx[2 * n + a] = sigma * E[a] - gamma_ * I[a];
        dx[3 * n + a] = gamma_ * I[a];
    }
}

static void work(void *unused) {
    for (int call = 0; call < calls; call++) rhs(state, slope, prevalence);
}

int main(int argc, char **argv) {
    double given[5];
    argv++;
    read_numbers(&argv, given, 5);
    groups = given[0], calls = given[1], beta = given[2], sigma = given[3], gamma_ = given[4];
    contacts = malloc(sizeof(double) * groups * groups);
    state = malloc(sizeof(double) * 4 * groups);
    slope = malloc(sizeof(double) * 4 * groups);
    prevalence = malloc(sizeof(double) * groups);
    for (int a = 0; a < groups; a++)
        for (int b = 0; b < groups; b++) contacts[a * groups + b] = (a < b ? 1.0 : 2.0) / (1 + abs(a - b));
    for (int i = 0; i < 4 * groups; i++) state[i] = 1 + i;
    report(least_seconds(work, NULL), slope, 4 * groups);
}
