"""The boarding school by SciPy's least_squares on odeint, with its Jacobian from the sensitivity equations.

Arguments: the guesses of beta and gamma, and the counts on days 1, 2 and so on. The answer is beta and gamma.
"""

import functools
import sys
import timeit

import numpy as np
from scipy.integrate import odeint
from scipy.optimize import least_squares

guess, counts = np.split(np.array(sys.argv[1:], dtype=float), [2])
days = np.arange(len(counts) + 1.0)


def rhs(x, t, beta, gamma):
    S, I, Sb, Ib, Sg, Ig = x.tolist()
    n = S * I / 763
    nb, ng = n + beta * (Sb * I + S * Ib) / 763, beta * (Sg * I + S * Ig) / 763
    return [-beta * n, beta * n - gamma * I, -nb, nb - gamma * Ib, -ng, ng - gamma * Ig - I]


def fit():
    @functools.lru_cache(1)
    def solve(*p):
        return odeint(rhs, [762, 1, 0, 0, 0, 0], days, args=p, rtol=1e-8, atol=1e-8)[1:]

    return least_squares(lambda p: solve(*p)[:, 1] - counts, guess, lambda p: solve(*p)[:, [3, 5]], method="lm").x


print(min(timeit.repeat(fit, number=1, repeat=10)), *fit())
