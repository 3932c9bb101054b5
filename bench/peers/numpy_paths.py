"""The simulation cases in vectorised NumPy: SFC64, in-place operations, and the best of several block sizes."""

import json
import math
import sys
import time

import numpy as np
from scipy.special import ndtr

STEPS = 64
DT = 1 / STEPS
PATHS = 2**18
MU, V0, KAPPA, THETA, XI, RHO = 0.05, 0.04, 1.5, 0.04, 0.5, -0.7


def asian(random, size):
    rate, sigma = 0.1, 0.2
    shock, level = np.empty(size), np.empty(size)
    log_level, total = np.full(size, math.log(100)), np.zeros(size)
    for _ in range(STEPS):
        random.standard_normal(out=shock)
        shock *= sigma * math.sqrt(DT)
        shock += (rate - sigma**2 / 2) * DT
        log_level += shock
        total += np.exp(log_level, out=level)
    return math.exp(-rate) * np.maximum(total / STEPS - 100, 0).sum()


def heston_call(log_level):
    return math.exp(-MU) * np.maximum(100 * np.exp(log_level + MU) - 100, 0).sum()


def heston_euler(random, size):
    z, positive, root = np.empty((2, size)), np.empty(size), np.empty(size)
    log_level, variance = np.zeros(size), np.full(size, V0)
    for _ in range(STEPS):
        random.standard_normal(out=z)
        np.maximum(variance, 0, out=positive)
        z *= np.sqrt(positive, out=root)
        z[1] *= XI * math.sqrt(DT * (1 - RHO**2))
        variance += z[1]
        z[0] *= math.sqrt(DT)
        log_level += z[0]
        z[0] *= XI * RHO
        variance += z[0]
        positive *= DT / 2
        log_level -= positive
        positive *= 2 * KAPPA
        variance -= positive
        variance += KAPPA * THETA * DT
    return heston_call(log_level)


def heston_andersen(random, size):
    decay = math.exp(-KAPPA * DT)
    pull, scale = THETA * (1 - decay), XI**2 * (1 - decay) / (4 * KAPPA)
    weight = DT / 2 * (KAPPA * RHO / XI - 0.5)
    z = np.empty((2, size))
    mean, half, square, after = (np.empty(size) for _ in range(4))
    log_level, variance = np.zeros(size), np.full(size, V0)
    for _ in range(STEPS):
        random.standard_normal(out=z)
        np.multiply(variance, decay, out=mean)
        np.multiply(mean, 2 * scale, out=half)
        half += scale * pull
        mean += pull
        np.multiply(mean, mean, out=square)
        wide = np.flatnonzero(half > 0.75 * square)
        chance = 2 * square[wide] / (2 * half[wide] + square[wide])
        square -= half
        np.sqrt(np.abs(square, out=square), out=square)
        np.subtract(mean, square, out=after)
        np.sqrt(np.abs(after, out=after), out=after)
        after *= z[0]
        after += np.sqrt(square, out=square)
        after *= after
        after[wide] = mean[wide] / chance * np.maximum(np.log(chance / ndtr(-z[0][wide])), 0)
        np.add(variance, after, out=half)
        z[1] *= np.sqrt(half, out=half)
        z[1] *= math.sqrt(DT / 2 * (1 - RHO**2))
        log_level += z[1]
        variance *= weight - RHO / XI
        log_level += variance
        log_level += np.multiply(after, weight + RHO / XI, out=half)
        variance, after = after, variance
    return heston_call(log_level - RHO * KAPPA * THETA / XI)


def ckls(random, size):
    kappa, theta, sigma, gamma = 0.5, 0.04, 0.2, 0.75
    shock, power, level = np.empty(size), np.empty(size), np.full(size, 0.03)
    for _ in range(STEPS):
        random.standard_normal(out=shock)
        shock *= np.power(np.maximum(level, 0, out=power), gamma, out=power)
        shock *= sigma * math.sqrt(DT)
        level *= 1 - kappa * DT
        level += kappa * theta * DT
        level += shock
    return np.maximum(level - 0.03, 0).sum()


CASES = {
    "Asian, GBM": asian,
    "Heston, quadratic-exponential": heston_andersen,
    "Heston, Euler": heston_euler,
    "Typed CKLS, Euler": ckls,
}


def timing(case, size):
    random = np.random.Generator(np.random.SFC64(1))
    started = time.perf_counter()
    total = sum(case(random, size) for _ in range(PATHS // size))
    return {"nanoseconds": 1e9 * (time.perf_counter() - started) / (PATHS * STEPS), "price": total / PATHS}


runs = [timing(CASES[sys.argv[1]], size) for size in (1024, 4096, 16384, 65536) for _ in range(3)]
print(json.dumps(min(runs, key=lambda run: run["nanoseconds"])))
