// A calibrated model whose variance is Heston's: alone, with Bates's jumps, or under a leverage that reprices the surface.
import { formula, toExpression, total, type Operand } from "../../numerics/formula/build.ts";
import { literalValue, named, type Expression } from "../../numerics/formula/expression.ts";
import { evenSample, linspace } from "../../numerics/math/statistics.ts";
import type { OwnStep } from "../parts/dynamics.ts";
import type { Operands, Parameters } from "../parts/parameters.ts";
import { fitSmiles } from "../smiles/fit.ts";
import { batesSmiles, hestonSmiles } from "../smiles/heston.ts";
import type { QuotedSmile } from "../smiles/smile-model.ts";
import { poissonThresholds } from "../volatility/shock-draws.ts";
import { impliedVolatility } from "./law.ts";
import { driver, following, forwardOver, JUMPS, type Market, type Motion } from "./motions.ts";
import { leverageFor, type Leverage } from "./particles.ts";
import type { Surface } from "./surface.ts";
import { overState, type Rows } from "./tabulated.ts";

/** Heston's model cannot follow the smiles of the first weeks, and is fitted to later ones where there are any. */
const [SHORTEST_FITTED, MOST_FITTED]: readonly number[] = [0.05, 8];
/** A variance needs some noise for its change to reveal its Brownian motion. */
const LEAST_XI: number = 1e-3;

/** The `given` parameters, and the others as they best fit the surface within two standard deviations. */
export function fittedToSurface(surface: Surface, hasJumps: boolean, given: Parameters): Parameters {
  const model = hasJumps ? batesSmiles : hestonSmiles;
  if (model.names.every((name) => Object.hasOwn(given, name))) return given;
  const later = surface.expiries.filter((years) => years >= SHORTEST_FITTED);
  const smiles = evenSample(later.length > 0 ? later : surface.expiries, MOST_FITTED).map((years): QuotedSmile => {
    const law = surface.splines.lawAt(years);
    const moneyness = linspace(-2, 2, 9).map((z) => Math.log(law.level(z)));
    const volatilities = moneyness.map((k) => impliedVolatility(law, k, years));
    return { years, forward: surface.forward(years), moneyness, volatilities, units: moneyness.map(() => 0.005) };
  });
  // One smile says nothing of the speed, so the variance is then held at one level.
  const held: Parameters = smiles.length > 1 ? {} : { kappa: 1.5, theta: smiles[0].volatilities[4] ** 2 };
  const [values] = fitSmiles(model, smiles, { fixed: { ...held, ...given } }).values;
  return { ...Object.fromEntries(model.names.map((name, i) => [name, Number(values[i].toPrecision(6))])), ...given };
}

function hestonDriver({ v0, kappa, theta, xi, rho }: Parameters): Motion["driver"] {
  return following("heston", 1, { mu: 0, v0, kappa, theta, xi, rho });
}

/** The product of the jumps so far, over its mean. Given their number in a step, their sum is normal. */
function jumpStep({ jumpRate, jumpMean, jumpSpread }: Parameters): OwnStep {
  const compensator = jumpRate * Math.expm1(jumpMean + jumpSpread ** 2 / 2);
  return {
    ...{ isExact: true, inLogs: true, draws: 1 },
    next({ x }: Operands, dt: Operand, [size, chance]: readonly Expression[]): Expression {
      const mean = jumpRate * literalValue(toExpression(dt));
      const thresholds = poissonThresholds(mean, Math.ceil(2 * mean + 20)).filter(Number.isFinite);
      const count = total(thresholds.map((each) => formula`${chance} > ${each}`));
      return formula`${x} * exp(${jumpMean} * ${count} + ${jumpSpread} * sqrt(${count}) * ${size} - ${compensator} * ${dt})`;
    },
  };
}

export function hestonMotion(market: Market, parameters: Parameters, rows: Rows): Motion {
  const price = formula`${forwardOver(market, rows)} * ${driver}`;
  if (!(parameters.jumpRate > 0)) return { driver: hestonDriver(parameters), price };
  return { driver: hestonDriver(parameters), price: formula`${price} * ${named(JUMPS)}`, jumps: jumpStep(parameters) };
}

/** The mixing weight scales the volatility of the variance: 0 is Dupire's model, and at 1 the leverage does the least. */
export function leveragedMotion(market: Market, parameters: Parameters, rows: Rows): Motion {
  const { mixing = 1, xi } = parameters;
  const mixed = { ...parameters, xi: Math.max(mixing * xi, LEAST_XI) };
  let solved: Leverage | undefined;
  const tables = (): Leverage => (solved ??= leverageFor(market.surface, mixed, rows));
  const level = formula`log(${driver})`;
  const restart = formula`${level} + ${overState(rows, level, () => tables().shifts)}`;
  // A step reads its coefficients at its middle, which must fall in the row that it starts from.
  const leverage = overState({ ...rows, lag: 0.25 }, level, () => tables().leverages);
  return {
    driver: hestonDriver(mixed),
    restart,
    leverage,
    price: formula`${forwardOver(market, rows)} * exp(${restart})`,
  };
}
