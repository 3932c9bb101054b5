"""QuantLib's Heston calibration to the errors in volatility, from one start, on a file of expiry,strike,forward,implied_vol."""

import json
import math
import time

import QuantLib as ql

from quantlib_market import flat, rows, spot


def helper_for(row):
    term = ql.Period(round(365 * row["expiry"]), ql.Days)
    quote = ql.QuoteHandle(ql.SimpleQuote(row["implied_vol"]))
    in_volatility = ql.BlackCalibrationHelper.ImpliedVolError
    return ql.HestonModelHelper(term, ql.NullCalendar(), spot, row["strike"], quote, flat, flat, in_volatility)


def timing():
    model = ql.HestonModel(ql.HestonProcess(flat, flat, ql.QuoteHandle(ql.SimpleQuote(spot)), 0.04, 1.5, 0.04, 0.5, -0.6))
    engine = ql.AnalyticHestonEngine(model)
    helpers = [helper_for(row) for row in rows]
    for helper in helpers:
        helper.setPricingEngine(engine)
    started = time.perf_counter()
    model.calibrate(helpers, ql.LevenbergMarquardt(), ql.EndCriteria(500, 50, 1e-8, 1e-8, 1e-8))
    seconds = time.perf_counter() - started
    return {"seconds": seconds, "rmse": math.sqrt(sum(each.calibrationError() ** 2 for each in helpers) / len(rows))}


print(json.dumps(min((timing() for _ in range(5)), key=lambda run: run["seconds"])))
