// The Ebola model by SUNDIALS CVODE: BDF with a dense analytic Jacobian, set up once and reused.
// Arguments: the parameters, the initial state and the tolerance. The answer is the state at weeks 1 to 40.
#include "bench.h"
#include "models.h"

#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

enum { STATES = 6, WEEKS = 40 };

static ebola parameters;
static double initial[STATES], answer[WEEKS][STATES];
static N_Vector state;

static int rhs(double t, N_Vector x, N_Vector dx, void *unused) {
    ebola_rhs(&parameters, NV_DATA_S(x), (double[]){0}, NV_DATA_S(dx));
    return 0;
}

static int jacobian(double t, N_Vector y, N_Vector f, SUNMatrix matrix, void *unused, N_Vector a, N_Vector b, N_Vector c) {
    const ebola *p = &parameters;
    const double *x = NV_DATA_S(y);
    double force = p->k * p->b * (x[2] + p->etaT * x[3] + p->etaD * x[5]), s = p->k * p->b * x[0];
    const double rows[STATES][STATES] = {
        {-force - p->d, 0, -s, -s * p->etaT, 0, -s * p->etaD},
        {force, -p->p - p->d, s, s * p->etaT, 0, s * p->etaD},
        {0, p->p, -p->v - p->m - p->w - p->d, 0, 0, 0},
        {0, 0, p->w, -p->v - p->m - p->d, 0, 0},
        {0, 0, p->v, p->v, -p->d, 0},
        {0, 0, p->m, p->m, 0, -p->f},
    };
    for (int i = 0; i < STATES; i++)
        for (int j = 0; j < STATES; j++) SM_ELEMENT_D(matrix, i, j) = rows[i][j];
    return 0;
}

static void solve(void *cvode) {
    for (int i = 0; i < STATES; i++) NV_Ith_S(state, i) = initial[i];
    CVodeReInit(cvode, 0, state);
    for (int week = 1; week <= WEEKS; week++) {
        double reached;
        if (CVode(cvode, week, state, &reached, CV_NORMAL) < 0) exit(1);
        for (int i = 0; i < STATES; i++) answer[week - 1][i] = NV_Ith_S(state, i);
    }
}

int main(int argc, char **argv) {
    double tolerance;
    argv++;
    read_numbers(&argv, (double *)&parameters, sizeof parameters / sizeof(double));
    read_numbers(&argv, initial, STATES);
    read_numbers(&argv, &tolerance, 1);

    SUNContext context;
    SUNContext_Create(0, &context);
    state = N_VNew_Serial(STATES, context);
    N_VConst(0, state);
    SUNMatrix matrix = SUNDenseMatrix(STATES, STATES, context);
    void *cvode = CVodeCreate(CV_BDF, context);
    CVodeInit(cvode, rhs, 0, state);
    CVodeSStolerances(cvode, tolerance, tolerance);
    CVodeSetMaxNumSteps(cvode, 100000);
    CVodeSetLinearSolver(cvode, SUNLinSol_Dense(state, matrix, context), matrix);
    CVodeSetJacFn(cvode, jacobian);
    report(least_seconds(solve, cvode), answer[0], WEEKS * STATES);
}
