"""Who gets a daily supply of doses, by Fatrop through CasADi: multiple shooting with RK4.

Arguments: ages, beds or regions; the number of groups. Prints the seconds of the solve alone, and the objective.
"""
import sys
import time

import casadi as ca
import numpy as np

kind, n = sys.argv[1], int(sys.argv[2])
beds, group = kind == "beds", np.arange(n)
x, u = ca.SX.sym("x", 3 * n + beds), ca.SX.sym("u", n + beds)

# The states are shares of each group, and the beds a share of their ceiling.
S, E, I, v = x[:n], x[n:2 * n], x[2 * n:3 * n], u[:n]
if kind == "regions":
    weight = 1 + 0.8 * np.sin(1.7 * group)
    N = 1e6 * weight / weight.sum()
    seed = 0.002 * np.exp(-2 * (1 + np.sin(0.9 * group)))
    mixing = (0.3 + 0.06 * np.cos(2.3 * group))[:, None] * (0.9 * np.eye(n) + 0.05 * (np.eye(n, k=1) + np.eye(n, k=-1)))
    end, most, scale = 90, 0.02, 1e4
else:
    age = 80 * (group + 0.5) / n
    weight = 1 - 0.6 * (age / 80) ** 2
    N = 1e6 * weight / weight.sum()
    seed, activity = np.full(n, 0.0005), 0.4 + np.exp(-((age - 25) / 25) ** 2)
    alike = 1 + 3 * np.exp(-((age[:, None] - age) / 15) ** 2)
    mixing = (0.2 if beds else 0.15) * np.outer(activity, activity) * alike * N / 1e6
    deaths = ca.dot(10 ** (-5.27 + 0.0524 * age) * N / 5, I)
    end, most, scale = 180, 0.05, 1e2

infection = S * ca.mtimes(ca.sparsify(ca.DM(mixing)), I) * (1 - u[n] if beds else 1)

# Weekly pieces hold the rate constant. Otherwise a step holds the doses constant, which leaves none unused.
doses = v * S if beds else v
rates = ca.vertcat(-infection - doses, infection - E / 3, E / 3 - I / 5, *([2 * deaths / 100 - x[3 * n] / 10] if beds else []))
cost = ca.dot(N, infection) if kind == "regions" else deaths + (100 * u[n] ** 2 if beds else 0)
slope = ca.Function("slope", [x, u], [rates, cost / scale])


def advance(length, steps):
    h, y, total, ceilings = length / steps, x, 0, []
    for _ in range(steps):
        k1, q1 = slope(y, u)
        k2, q2 = slope(y + h / 2 * k1, u)
        k3, q3 = slope(y + h / 2 * k2, u)
        k4, q4 = slope(y + h * k3, u)
        y, total = y + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4), total + h / 6 * (q1 + 2 * q2 + 2 * q3 + q4)
        ceilings += [y[3 * n]] if beds else []
    return ca.Function("advance", [x, u], [y, total, ca.vertcat(ca.dot(N / 4000, doses), *ceilings, *([] if beds else [1 + v - most * S]))])


pieces = [advance(7, 4)] * 25 + [advance(5, 3)] if beds else [advance(2, 1)] * (end // 2)
start = np.concatenate([1 - 2 * seed, seed, seed, [0] * beds])
guess = np.concatenate([np.full(n, 0.003), [0.4] * beds])
state, course, total = ca.SX.sym("x0", x.numel()), start, 0
unknowns, first, rows = [state], [start], []
for k, piece in enumerate(pieces):
    control, following = ca.SX.sym(f"u{k}", u.numel()), ca.SX.sym(f"x{k + 1}", x.numel())
    reached, spent, used = piece(state, control)
    rows += [(following - reached, 0, 0), *([(state - start, 0, 0)] if k == 0 else []), (used, -np.inf, 1)]
    rows += [(control[:n], 0, most), *([(control[n], 0, 0.7)] if beds else [])]
    course = np.ravel(piece(course, guess)[0])
    unknowns, first, state, total = unknowns + [control, following], first + [guess, course], following, total + spent

lower, upper = (np.concatenate([np.full(row[0].numel(), float(row[side])) for row in rows]) for side in (1, 2))
problem = {"x": ca.vertcat(*unknowns), "f": total, "g": ca.vertcat(*[row[0] for row in rows])}
options = {"structure_detection": "auto", "equality": list(map(bool, lower == upper)), "print_time": False}
solver = ca.nlpsol("solver", "fatrop", problem, options | {"fatrop": {"print_level": 0, "tol": 1e-6}})
began = time.process_time()
answer = solver(x0=np.concatenate(first), lbg=lower, ubg=upper)
print(time.process_time() - began, scale * float(answer["f"]))
