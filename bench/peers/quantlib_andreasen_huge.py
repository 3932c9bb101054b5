"""QuantLib's Andreasen-Huge calibration, with its default settings, to a file of expiry,strike,forward,implied_vol."""

import csv
import json
import math
import sys
import time

import QuantLib as ql

TODAY = ql.Date(1, 3, 2010)
ql.Settings.instance().evaluationDate = TODAY
with open(sys.argv[1], newline="") as file:
    rows = [{name: float(cell) for name, cell in row.items()} for row in csv.DictReader(file)]
spot = rows[0]["forward"]
flat = ql.YieldTermStructureHandle(ql.FlatForward(TODAY, 0, ql.Actual365Fixed()))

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
