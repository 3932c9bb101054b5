"""Maximises the exact CIR and the Euler CKLS likelihoods of a file of daily values, and prints the timings.

Each is vectorised, starts from a regression, and is given three optimisers. The fastest that reaches the maximum counts.
"""
import json
import sys
import time

import numpy as np
from scipy.optimize import minimize
from scipy.special import ive

DT = 1 / 252
series = np.fromfile(sys.argv[1])
x, y = series[:-1], series[1:]
moves, log_x, log_ratio = y - x, np.log(x), np.log(y / x)
root_x, root_y = np.sqrt(x), np.sqrt(y)


def cir(point):
    kappa, theta, log_sigma = point
    variance = np.exp(2 * log_sigma)
    c = 2 * kappa / (variance * -np.expm1(-kappa * DT))
    order = 2 * kappa * theta / variance - 1
    u, v = np.sqrt(c * np.exp(-kappa * DT)) * root_x, np.sqrt(c) * root_y
    return -np.sum(np.log(c * ive(order, 2 * u * v)) - (u - v) ** 2 + order / 2 * (log_ratio + kappa * DT))


def ckls(point):
    kappa, theta, log_sigma, gamma = point
    log_spread = log_sigma + np.log(DT) / 2 + gamma * log_x
    z = (moves - kappa * DT * (theta - x)) * np.exp(-log_spread)
    return z @ z / 2 + log_spread.sum() + len(z) * np.log(2 * np.pi) / 2


def start():
    slope, intercept = np.polyfit(x, moves, 1)
    return [-slope / DT, -intercept / slope, np.log(np.mean(moves**2 / x) / DT) / 2]


def best_run(objective, extra):
    runs = []
    for method in ["L-BFGS-B", "BFGS", "Nelder-Mead"] * 5:
        started = time.perf_counter()
        with np.errstate(all="ignore"):
            found = minimize(objective, start() + extra, method=method)
        runs.append({"seconds": time.perf_counter() - started, "logLikelihood": -found.fun, "method": method})
    top = np.nanmax([run["logLikelihood"] for run in runs])
    return min((run for run in runs if run["logLikelihood"] > top - 0.001), key=lambda run: run["seconds"])


print(json.dumps({"cir": best_run(cir, []), "ckls": best_run(ckls, [0.5])}))
