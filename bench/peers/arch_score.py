"""Fits arch's GARCH-t to the first 70% of a file of values, and prints the log density of each later level.

The mean is constant. The moves are 100 log returns if the fitted values are positive, and else differences. Under
logarithms a step to or from a value that is not positive has no density, and the filter takes the move across it.
"""
import json
import sys
import warnings

import numpy as np
from arch import arch_model

warnings.simplefilter("ignore")
series = np.fromfile(sys.argv[1])
rows = 7 * len(series) // 10
in_logs = series[:rows].min() > 0
kept = np.flatnonzero(series > 0) if in_logs else np.arange(len(series))
moves = np.diff(100 * np.log(series[kept]) if in_logs else series)

fit = arch_model(moves[: rows - 1], dist="t", rescale=False).fit(disp="off", show_warning=False)
whole = arch_model(moves, dist="t", rescale=False)
fixed = whole.fix(fit.params)
terms = whole.distribution.loglikelihood([fit.params["nu"]], fixed.resid, fixed.conditional_volatility**2, individual=True)
if in_logs:
    terms += np.log(100 / series[kept[1:]])
by_row = {row: term for row, term, gap in zip(kept[1:], terms, np.diff(kept)) if gap == 1}
densities = [by_row.get(row) for row in range(rows, len(series))]
print(json.dumps({"logDensities": densities, "converged": bool(fit.convergence_flag == 0)}))
