"""Fits arch's GJR-GARCH with skew t shocks to the 100 log returns of a file of prices, and prints the best timing.

It starts from the returns' variance, as Driftlab does. The time covers the standard errors, and the log-likelihood is
that of the prices.
"""
import json
import sys
import time

import numpy as np
from arch import arch_model

prices = np.fromfile(sys.argv[1])


def run():
    started = time.perf_counter()
    returns = 100 * np.diff(np.log(prices))
    fit = arch_model(returns, o=1, dist="skewt").fit(disp="off", backcast=returns.var(), cov_type="classic")
    searched = time.perf_counter()
    errors = fit.std_err
    return {
        "seconds": time.perf_counter() - started,
        "searchSeconds": searched - started,
        "logLikelihood": fit.loglikelihood + np.log(100 / prices[1:]).sum(),
        "errors": errors.tolist(),
    }


print(json.dumps(min((run() for _ in range(15)), key=lambda each: each["seconds"])))
