"""The Ebola model by SciPy's LSODA, with the analytic Jacobian.

Arguments: the interface (solve_ivp or odeint), the parameters, the initial state and the tolerance.
The answer is the state at weeks 1 to 40.
"""

import sys
import timeit

import numpy as np
from scipy.integrate import odeint, solve_ivp

interface = sys.argv[1]
Pi, d, b, k, etaT, etaD, p, v, m, w, f, _, *initial, tolerance = map(float, sys.argv[2:])
weeks = np.arange(41.0)


def rhs(t, x):
    S, E, I, IT, R, D = x.tolist()
    n = k * b * S * (I + etaT * IT + etaD * D)
    return [
        Pi - n - d * S,
        n - (p + d) * E,
        p * E - (v + m + w + d) * I,
        w * I - (v + m + d) * IT,
        v * (I + IT) - d * R,
        m * (I + IT) - f * D,
    ]


def jacobian(t, x):
    S, _, I, IT, _, D = x.tolist()
    force, s = k * b * (I + etaT * IT + etaD * D), k * b * S
    return [
        [-force - d, 0, -s, -s * etaT, 0, -s * etaD],
        [force, -p - d, s, s * etaT, 0, s * etaD],
        [0, p, -v - m - w - d, 0, 0, 0],
        [0, 0, w, -v - m - d, 0, 0],
        [0, 0, v, v, -d, 0],
        [0, 0, m, m, 0, -f],
    ]


def solve():
    if interface == "odeint":
        return odeint(rhs, initial, weeks, Dfun=jacobian, tfirst=True, rtol=tolerance, atol=tolerance, mxstep=100000)
    return solve_ivp(rhs, (0, 40), initial, "LSODA", weeks, jac=jacobian, rtol=tolerance, atol=tolerance).y.T


print(min(timeit.repeat(solve, number=1, repeat=20)), *solve()[1:].ravel())
