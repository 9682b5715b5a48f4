// Classical RK4 by Boost.odeint, on a fixed-size array.
#include <algorithm>
#include <array>
#include <boost/numeric/odeint/stepper/runge_kutta4.hpp>

#include "rk4_problem.h"

using state = std::array<double, STATES>;

__attribute__((flatten)) static void solve(void *context) {
    const problem p = *static_cast<problem *>(context);
    const double h = p.end / p.steps;
    auto rhs = [&p](const state &x, state &dx, double) { RHS(&p.parameters, x.data(), p.controls, dx.data()); };
    boost::numeric::odeint::runge_kutta4<state> stepper;
    state x;
    std::copy_n(p.initial, STATES, x.begin());
    for (long step = 0, steps = long(p.steps); step < steps; step++) stepper.do_step(rhs, x, step * h, h);
    std::copy(x.begin(), x.end(), static_cast<problem *>(context)->final);
}

int main(int argc, char **argv) { return argc > 1 ? time_problem(argv + 1, solve) : 2; }
