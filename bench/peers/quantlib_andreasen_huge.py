"""QuantLib's Andreasen-Huge calibration, with its default settings, to a file of expiry,strike,forward,implied_vol."""

import json
import math
import time

import QuantLib as ql

from quantlib_market import TODAY, flat, rows, spot

quotes = ql.CalibrationSet()
for row in rows:
    payoff = ql.PlainVanillaPayoff(ql.Option.Put if row["strike"] < spot else ql.Option.Call, row["strike"])
    option = ql.VanillaOption(payoff, ql.EuropeanExercise(TODAY + round(365 * row["expiry"])))
    quotes.push_back((option, ql.SimpleQuote(row["implied_vol"])))


def timing():
    started = time.perf_counter()
    fitted = ql.AndreasenHugeVolatilityInterpl(quotes, ql.QuoteHandle(ql.SimpleQuote(spot)), flat, flat)
    fitted.calibrationError()
    seconds = time.perf_counter() - started
    surface = ql.AndreasenHugeVolatilityAdapter(fitted)
    misses = [surface.blackVol(round(365 * row["expiry"]) / 365, row["strike"], True) - row["implied_vol"] for row in rows]
    return {"seconds": seconds, "rmse": math.sqrt(sum(miss**2 for miss in misses) / len(rows))}


print(json.dumps(min((timing() for _ in range(10)), key=lambda run: run["seconds"])))
