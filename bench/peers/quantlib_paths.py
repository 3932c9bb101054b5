"""The simulation cases that QuantLib has an engine for, with no variance reduction."""

import json
import sys
import time

import QuantLib as ql

STEPS = 64
PATHS = 50_000
TODAY = ql.Date(2, 1, 2023)
ql.Settings.instance().evaluationDate = TODAY
# Days are whole, so 64 even dates span 64 days, and a day is made 1/64 of a year by scaling rates and variances.
END = TODAY + STEPS
SCALE = 365 / STEPS
SPOT = ql.QuoteHandle(ql.SimpleQuote(100))
CALL = ql.PlainVanillaPayoff(ql.Option.Call, 100)


def curve(rate):
    return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate * SCALE, ql.Actual365Fixed()))


def asian():
    volatility = ql.BlackConstantVol(TODAY, ql.NullCalendar(), 0.2 * SCALE**0.5, ql.Actual365Fixed())
    process = ql.BlackScholesMertonProcess(SPOT, curve(0), curve(0.1), ql.BlackVolTermStructureHandle(volatility))
    dates = [TODAY + day for day in range(1, STEPS + 1)]
    option = ql.DiscreteAveragingAsianOption(ql.Average.Arithmetic, 0, 0, dates, CALL, ql.EuropeanExercise(END))
    engine = ql.MCDiscreteArithmeticAPEngine(process, "pr", brownianBridge=False, requiredSamples=PATHS, seed=1)
    option.setPricingEngine(engine)
    return option


def heston(scheme):
    v0, kappa, theta, xi = (value * SCALE for value in (0.04, 1.5, 0.04, 0.5))
    process = ql.HestonProcess(curve(0.05), curve(0), SPOT, v0, kappa, theta, xi, -0.7, scheme)
    option = ql.VanillaOption(CALL, ql.EuropeanExercise(END))
    option.setPricingEngine(ql.MCEuropeanHestonEngine(process, "pr", timeSteps=STEPS, requiredSamples=PATHS, seed=1))
    return option


CASES = {
    "Asian, GBM": asian,
    "Heston, quadratic-exponential": lambda: heston(ql.HestonProcess.QuadraticExponential),
    "Heston, Euler": lambda: heston(ql.HestonProcess.FullTruncation),
}


def timing(option):
    started = time.perf_counter()
    price = option.NPV()
    return {"nanoseconds": 1e9 * (time.perf_counter() - started) / (PATHS * STEPS), "price": price}


case = CASES.get(sys.argv[1])
print(json.dumps(case and min((timing(case()) for _ in range(2)), key=lambda run: run["nanoseconds"])))
