"""The quotes in the file that the command names, on a market with no rates."""

import csv
import sys

import QuantLib as ql

TODAY = ql.Date(1, 3, 2010)
ql.Settings.instance().evaluationDate = TODAY
with open(sys.argv[1], newline="") as file:
    rows = [{name: float(cell) for name, cell in row.items()} for row in csv.DictReader(file)]
spot = rows[0]["forward"]
flat = ql.YieldTermStructureHandle(ql.FlatForward(TODAY, 0, ql.Actual365Fixed()))
