// Maxima from fGarch, arch and a separate grid filter. They are those of returns in percent, a step for each row.
import { describe, expect, it } from "vitest";
import { selectObservations } from "../../../../../core/datasets/observations.ts";
import { pathOf } from "../../../../../core/datasets/path.ts";
import { standardErrors } from "../../../../../core/engines/inference/fit/fit.ts";
import { chosenModel } from "../../../../../core/engines/inference/fit/problem.ts";
import { namedValues } from "../../../../../core/engines/inference/fit/search.ts";
import { fitModel } from "../../../../../core/engines/inference/fit-model.ts";
import { mean, sum } from "../../../../../core/numerics/math/statistics.ts";
import { expectRelative, marketFile, needsMarketFiles, readPath, valuesOf } from "../../../../support/data.ts";

const TOLERANCE = 0.005;

function fitTo(levels, model, volatility, shocks, fixed = {}) {
  const path = pathOf(Float64Array.from(levels), new Float64Array(levels.length - 1).fill(1));
  return fitModel(chosenModel(model, { volatility, shocks }), path, undefined, { fixed, bounds: {}, start: {} });
}

async function summed(file, isCentred = false) {
  const returns = valuesOf(await readPath(marketFile(`returns/${file}`)));
  let level = 0;
  const centre = isCentred ? mean(returns) : 0;
  return [0, ...returns.map((each) => (level += each - centre))];
}

describe("the returns of a benchmark", () => {
  it("give Fiorentini, Calzolari and Panattoni's GARCH fit to DEM/GBP", async (context) => {
    needsMarketFiles(context);
    const fit = fitTo(await summed("dem2gbp.csv"), "bm", "garch", "normal");
    expect(Math.abs(fit.logLikelihood + 1106.6079)).toBeLessThan(TOLERANCE);
    [-0.00619041, 0.0107614, 0.153134, 0.805974].forEach((value, i) => expectRelative(fit.values[i], value, 0.003));
    [0.008462, 0.002838, 0.026422, 0.033381].forEach((error, i) => expectRelative(standardErrors(fit)[i], error, 0.02));
  });

  it("pass a persistence of 1 on DEM/GBP with t shocks", async (context) => {
    needsMarketFiles(context);
    const fit = fitTo(await summed("dem2gbp.csv"), "bm", "garch", "t");
    const { alpha, beta } = namedValues(fit.model, fit.values);
    expect(Math.abs(fit.logLikelihood + 989.4083)).toBeLessThan(TOLERANCE);
    expect(alpha + beta).toBeCloseTo(1.0091, 3);
  });

  it.for([
    ["normal", -918.6526, 0.974126],
    ["t", -917.9031, 0.978853],
  ])("give the hidden volatility of the pound with %s shocks", async ([shocks, height, phi], context) => {
    needsMarketFiles(context);
    const fit = fitTo(await summed("pound-dollar.csv", true), "bm", "sv", shocks, { mu: 0, rho: 0 });
    expect(Math.abs(fit.logLikelihood - height)).toBeLessThan(TOLERANCE);
    expect(namedValues(fit.model, fit.values).phi).toBeCloseTo(phi, 3);
  });
});

const brent = ["eia-brent-daily.csv", undefined, "gbm"];

it.for([
  ["ecb-eurofxref-hist.csv", "USD", "gbm", "garch", "t", -5348.0595],
  [...brent, "garch", "t", -18771.722],
  [...brent, "gjr", "skew-t", -18759.2494],
  [...brent, "egarch", "skew-t", -18735.3566],
  [...brent, "constant", "jumps", -19483.9278],
  [...brent, "sv", "normal", -18793.5395, { rho: 0 }],
  [...brent, "sv", "t", -18739.2935],
  [...brent, "sv", "skew-t", -18730.6341],
  ["cboe-vix-history.csv", "CLOSE", "exp-ou", "egarch", "skew-t", -25978.5636],
])("%s (%s) has the reference maximum under %s, %s and %s", async (row, context) => {
  needsMarketFiles(context);
  const [file, column, model, volatility, shocks, height, fixed] = row;
  const { values } = selectObservations((await readPath(marketFile(`series/${file}`))).dataset, { column }, 2);
  const jacobian = sum(values.subarray(1).map((level) => Math.log(100 / level)));
  const { logLikelihood } = fitTo(values, model, volatility, shocks, fixed);
  expect(Math.abs(logLikelihood - jacobian - height)).toBeLessThan(TOLERANCE);
});
