// A calibration as a Python script that rebuilds it in QuantLib. The script holds only numbers and dates of ours.
import { DriftlabError } from "../../core/base/errors.ts";
import type { Result } from "../../core/base/result.ts";
import { blackPrice } from "../../core/models/diffusions/black.ts";
import { batesSmiles, hestonSmiles } from "../../core/models/smiles/heston.ts";
import { solverStrikes } from "../../core/models/surface/intervals.ts";
import { calibratedModelSchema } from "../../core/models/surface/spec.ts";
import { Surface } from "../../core/models/surface/surface.ts";
import { linspace } from "../../core/numerics/math/statistics.ts";

const DAYS_A_YEAR: number = 365;
const STRIKES: number = 201;
/** Besides the expiries, the surface is taken on about this many days. */
const FURTHER_DAYS: number = 30;
/** Any day serves where the quotes have only years to expiry. */
const ANY_DAY: string = "2000-01-03";

function listOf(values: readonly number[], digits: number = 12): string {
  return `[${values.map((value) => Number(value.toPrecision(digits))).join(", ")}]`;
}

/** QuantLib counts whole days, so an expiry or an ex-date in the middle of one is flanked by both of its neighbours. */
function daysOf({ expiries, exDates }: Surface): number[] {
  const last = DAYS_A_YEAR * expiries[expiries.length - 1];
  const around = [...expiries, ...exDates].flatMap((years) =>
    [Math.floor, Math.ceil].map((whole) => whole(Number((DAYS_A_YEAR * years).toFixed(6)))),
  );
  const further = linspace(0, 1, FURTHER_DAYS).map((share) => Math.round(last * share ** 2));
  return [...new Set([...around, ...further, 1, 2])].filter((days) => days > 0).sort((a, b) => a - b);
}

function curves(surface: Surface, days: readonly number[], valuation: string): string {
  const times = days.map((count) => count / DAYS_A_YEAR);
  const carried = times.map((years) => (surface.discount(years) * surface.forward(years)) / surface.forward(0));
  return `today = ql.DateParser.parseISO("${valuation}")
ql.Settings.instance().evaluationDate = today
day_count = ql.Actual365Fixed()
dates = [today + days for days in ${listOf(days)}]


def curve(discounts):
    built = ql.DiscountCurve([today] + dates, [1.0] + discounts, day_count)
    built.enableExtrapolation()
    return ql.YieldTermStructureHandle(built)


spot = ql.QuoteHandle(ql.SimpleQuote(${surface.forward(0)}))
rates = curve(${listOf(times.map(surface.discount))})
# With the rates, these give the calibrated forwards. Cash dividends and the cost of borrowing are both in them.
dividends = curve(${listOf(carried)})`;
}

/** Far out at the shortest dates a price is too small to have a volatility, and the nearest one stands in. */
function smileAt(surface: Surface, years: number, strikes: readonly number[]): number[] {
  const vols = strikes.map((strike) => surface.impliedVolatility(years, strike));
  const [first, last] = [vols.findIndex((vol) => vol > 0), vols.findLastIndex((vol) => vol > 0)];
  return vols.map((vol, i) => (vol > 0 ? vol : vols[i < first ? first : last]));
}

function blackSurface(surface: Surface, days: readonly number[]): string {
  const strikes = solverStrikes(surface, STRIKES);
  const smiles = days.map((count) => smileAt(surface, count / DAYS_A_YEAR, strikes));
  return `strikes = ${listOf(strikes)}
# Black volatilities: a row for each strike, and a column for each date.
volatilities = ql.Matrix([
${strikes
  .map(
    (_, i) =>
      `    ${listOf(
        smiles.map((smile) => smile[i]),
        7,
      )},`,
  )
  .join("\n")}
])
surface = ql.BlackVarianceSurface(today, ql.NullCalendar(), dates, strikes, volatilities, day_count)
surface.enableExtrapolation()
process = ql.BlackScholesMertonProcess(spot, dividends, rates, ql.BlackVolTermStructureHandle(surface))
engine = ql.AnalyticEuropeanEngine(process)`;
}

function stochasticModel(parameters: Readonly<Record<string, number>>, hasJumps: boolean): string {
  const names = ["v0", "kappa", "theta", "xi", "rho", ...(hasJumps ? ["jumpRate", "jumpMean", "jumpSpread"] : [])];
  const [name, engine] = hasJumps ? ["Bates", "BatesEngine"] : ["Heston", "AnalyticHestonEngine"];
  return `${names.map((own) => `${own} = ${Number(parameters[own])}`).join("\n")}
process = ql.${name}Process(rates, dividends, spot, ${names.join(", ")})
model = ql.${name}Model(process)
engine = ql.${engine}(model, 1e-9, 100000)`;
}

/** Calls at the money, beside what Driftlab gives for them. */
function comparison(surface: Surface, days: readonly number[], atTheMoney: (years: number) => number): string {
  const rows = [0.25, 0.6, 0.95].map((share) => {
    const count = days[Math.floor(share * days.length)];
    const [years, forward] = [count / DAYS_A_YEAR, surface.forward(count / DAYS_A_YEAR)];
    const price = blackPrice(0, atTheMoney(years) * Math.sqrt(years), 1);
    return listOf([count, forward, surface.discount(years) * forward * price]);
  });
  return `def price(kind, strike, date):
    option = ql.VanillaOption(ql.PlainVanillaPayoff(kind, strike), ql.EuropeanExercise(date))
    option.setPricingEngine(engine)
    return option.NPV()


if __name__ == "__main__":
    print("days, strike, a call in QuantLib, and in Driftlab")
    for days, strike, ours in [${rows.join(", ")}]:
        print(days, strike, price(ql.Option.Call, strike, today + days), ours, sep=", ")`;
}

export function toQuantLib({ analysis, model, conventions }: Result): string {
  const parsed = calibratedModelSchema.safeParse(model);
  if (analysis !== "calibrate" || !parsed.success)
    throw new DriftlabError("bad-option", "Only a calibration can be written for QuantLib. Choose another format.");
  const surface = new Surface(parsed.data.surface, parsed.data.kernel);
  const { dynamics, parameters = {} } = model as { dynamics?: string; parameters?: Record<string, number> };
  const days = daysOf(surface);
  const own = dynamics === "heston" ? hestonSmiles : dynamics === "bates" ? batesSmiles : undefined;
  const atTheMoney = (years: number): number =>
    own?.smile(
      own.names.map((name) => parameters[name]),
      { years, forward: surface.forward(years) },
      1,
    )(0) ?? surface.impliedVolatility(years, surface.forward(years));
  const parts = [
    "# A calibration from Driftlab. Options are European, and time runs in whole days from the moment of the quotes.\nimport QuantLib as ql",
    curves(surface, days, /^\d{4}-\d\d-\d\d/.exec(conventions.valuation)?.[0] ?? ANY_DAY),
    own ? stochasticModel(parameters, dynamics === "bates") : blackSurface(surface, days),
    `\n${comparison(surface, days, atTheMoney)}`,
  ];
  return `${parts.join("\n\n")}\n`;
}
