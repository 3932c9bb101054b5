"""Searches the skew likelihood of a file of values, in steps of 0.01, over 200 thresholds, and prints the timing.

At each threshold it keeps only the steps that could have touched it, and finds alpha by Newton's method.
"""
import json
import sys
import time

import numpy as np

series = np.fromfile(sys.argv[1])


def search():
    x, y = series[:-1], series[1:]
    variance = np.mean((y - x) ** 2)
    margin = 3 * np.sqrt(variance)
    best, bias = (-np.inf, 0, 0), 0.0
    for threshold in np.linspace(series.min() + margin, series.max() - margin, 200):
        after = y - threshold
        product = (x - threshold) * after
        near = product < 5 * variance
        touches = np.sign(after[near]) * np.exp(np.maximum(product[near], 0) * (-2 / variance))
        for _ in range(30):
            terms = touches / (1 + bias * touches)
            step = terms.sum() / (terms @ terms)
            bias = np.clip(bias + step, -0.99, 0.99)
            if abs(step) < 1e-4:
                break
        best = max(best, (np.log1p(bias * touches).sum(), threshold, (1 + bias) / 2))
    return best


runs = []
for _ in range(3):
    started = time.perf_counter()
    _, threshold, alpha = search()
    runs.append(time.perf_counter() - started)
print(json.dumps({"seconds": min(runs), "threshold": threshold, "alpha": alpha}))
