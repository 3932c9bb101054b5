"""Times SciPy's inversion of a non-central chi-squared law. Arguments: degrees, non-centrality, draws."""

import json
import sys
import time

import numpy as np
from scipy.stats import ncx2

degrees, noncentrality, draws = map(float, sys.argv[1:])
uniforms = np.random.default_rng(1).random(int(draws))
timings = []
for _ in range(3):
    started = time.perf_counter()
    ncx2.ppf(uniforms, degrees, noncentrality)
    timings.append(time.perf_counter() - started)
print(json.dumps({"seconds": min(timings)}))
