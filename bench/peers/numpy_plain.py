"""Runs plain Monte Carlo on four contracts until each reaches a standard error, and prints the timings.

The argument is a JSON object of target errors. Paths run in blocks that fit in the cache, with operations in place.
"""
import json
import sys
import time

import numpy as np

random = np.random.Generator(np.random.SFC64(1))


def asian():
    logs = random.standard_normal((64, 1024))
    logs *= 0.2 / 8
    logs += 0.08 / 64
    np.exp(np.cumsum(logs, axis=0, out=logs), out=logs)
    return np.exp(-0.1) * np.maximum(100 * logs.mean(axis=0) - 100, 0)


def far_call():
    ends = random.standard_normal(16384)
    ends *= 0.1
    ends += np.log(50) + 0.045
    np.exp(ends, out=ends)
    ends -= 70
    return np.exp(-0.05) * np.maximum(ends, 0, out=ends)


def heston():
    dt, logs, stored = 1 / 64, np.zeros(4096), np.full(4096, 0.04)
    for _ in range(64):
        first, second = random.standard_normal((2, 4096))
        variance = np.maximum(stored, 0)
        root = np.sqrt(variance * dt)
        logs += (0.05 - variance / 2) * dt + root * first
        stored += 1.5 * dt * (0.04 - variance) + 0.5 * root * (np.sqrt(0.51) * second - 0.7 * first)
    return np.exp(-0.05) * np.maximum(100 * np.exp(logs) - 100, 0)


def barrier():
    ends = 0.15 * random.standard_normal(16384) - 0.15**2 / 2
    tops = (ends + np.sqrt(ends * ends + 2 * 0.15**2 * random.standard_exponential(16384))) / 2
    return np.maximum(100 * np.exp(ends) - 90, 0) * (tops < np.log(1.3))


def until(block, target):
    started, count, total, squares = time.perf_counter(), 0, 0.0, 0.0
    while count < 100_000 or (squares / count - (total / count) ** 2) / count > target**2:
        payoffs = block()
        count, total, squares = count + len(payoffs), total + payoffs.sum(), squares + payoffs @ payoffs
    return {"seconds": time.perf_counter() - started, "value": total / count}


blocks = {"asian": asian, "farCall": far_call, "heston": heston, "barrier": barrier}
print(json.dumps({name: until(blocks[name], target) for name, target in json.loads(sys.argv[1]).items()}))
