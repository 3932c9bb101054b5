// What importance sampling gains on the thesis's contracts, and how often each method's interval covers.
import { inlineContext } from "../core/base/context.ts";
import type { Estimate } from "../core/base/result.ts";
import { closedFormOf } from "../core/engines/simulation/run/closed-forms.ts";
import { planOf } from "../core/engines/simulation/run/plan.ts";
import { decisionFor } from "../core/engines/simulation/reduction/reduce.ts";
import { runReduced } from "../core/engines/simulation/reduction/run.ts";
import { reductionTitles } from "../core/engines/simulation/options/reduction.ts";
import { simulateSchema } from "../core/engines/simulation/options/spec.ts";
import { formatNumber } from "../core/base/text.ts";
import { gbm } from "./contracts.ts";
import { report, share } from "./harness.ts";
import { rarePayoffs } from "./rare-regions.ts";
import { covers } from "./studies.ts";

const REPEATS: number = 1000;
const RARE_REPEATS: number = 300;

/** The estimate alone, without the histogram and the fan. */
export async function reducedEstimate(options: object, paths: number): Promise<Estimate> {
  const plan = planOf(simulateSchema.parse({ analysis: "simulate", ...options }));
  const { reductionPlan } = decisionFor(plan, paths);
  return (await runReduced(plan, { spec: plan.main.spec, reductionPlan, paths }, inlineContext)).estimates[0];
}

const single = (sigma: number): object => ({ ...gbm(0.05, sigma), x0: 50 });
/** Every entry of the volatility matrix is σ, so the assets move as one, at σ√n. */
const basket = (size: number, sigma: number): object => ({
  name: "basket",
  x0: new Array<number>(size).fill(50),
  parameters: { mu: 0.05, sigma: sigma * Math.sqrt(size) },
  correlation: 1,
});

/** Bardou's contracts: a name, the model, the dates, and for each strike the variance ratio at the best shift. */
export const thesisRatios: readonly (readonly [string, object, number, Readonly<Record<number, number>>])[] = [
  ["Call, σ 0.1", single(0.1), 1, { 30: 109, 50: 7.6, 70: 779 }],
  ["Call, σ 0.3", single(0.3), 1, { 30: 16.2, 50: 10.8, 70: 24.1 }],
  ["Asian, 16 dates, σ 0.3", single(0.3), 16, { 40: 10.2, 50: 9.7, 60: 19.2 }],
  ["Asian, 16 dates, σ 0.1", single(0.1), 16, { 40: 44, 50: 7.4, 55: 22 }],
  ["Asian, 64 dates, σ 0.3", single(0.3), 64, { 40: 10.4, 50: 9.7, 60: 19.6 }],
  ["Asian, 64 dates, σ 0.1", single(0.1), 64, { 40: 48, 50: 7.4, 55: 23.3 }],
  ["Basket of 10, σ 0.3", basket(10, 0.3), 1, { 30: 34.6, 50: 33.6, 70: 38.4 }],
  ["Basket of 10, σ 0.1", basket(10, 0.1), 1, { 30: 15.7, 50: 11.1, 70: 23.3 }],
  ["Basket of 20, σ 0.3", basket(20, 0.3), 1, { 30: 89.6, 50: 83.7, 70: 87.6 }],
];

/** The plain variance is E[ψ²] − E[ψ]², each found by "auto", since plain paths measure a heavy tail poorly. */
export async function importanceRatio(model: object, steps: number, strike: number, paths: number): Promise<number> {
  const payoff = `max(${steps > 1 ? "average(x)" : "x"} - ${strike}, 0)`;
  const [first, second] = await Promise.all(
    [1, 2].map((power) => reducedEstimate({ model, steps, payoff: `${payoff}^${power}` }, paths)),
  );
  const { stdError } = await reducedEstimate({ model, steps, payoff, varianceReduction: ["importance"] }, paths);
  return (second.value - first.value ** 2) / (paths * (stdError ?? NaN) ** 2);
}

async function coverageOf(spec: object, truth: number, paths: number, repeats: number = REPEATS): Promise<string> {
  const covered = [];
  for (let seed = 0; seed < repeats; seed++)
    covered.push(covers(await reducedEstimate({ ...spec, seed }, paths), truth));
  return share(covered);
}

export async function benchMethods(): Promise<void> {
  const ratios = [];
  for (const [name, model, steps, known] of thesisRatios) {
    const cells = [];
    for (const [strike, ratio] of Object.entries(known)) {
      const found = await importanceRatio(model, steps, Number(strike), 2 ** 18);
      cells.push(`${formatNumber(found, 3)} of ${ratio} (${Math.round((100 * found) / ratio)}%)`);
    }
    ratios.push([name, ...cells]);
  }
  report("Variance ratios of importance sampling", ["Contract", "Low strike", "At the money", "High strike"], ratios);

  const helpers = {
    shift: 1,
    guide: "log(1 + exp((x - 50) / 5)) + 0.2",
    control: { formula: "x", mean: 50 * Math.exp(0.05) },
  };
  const asian = { model: single(0.3), steps: 4, payoff: "max(average(x) - 50, 0)", ...helpers };
  const asianValue = (await reducedEstimate(asian, 2 ** 25)).value;
  const call = { model: single(0.3), payoff: "max(x - 50, 0)" };
  const barrier = { ...call, barrier: { type: "up-and-out", level: 80 } };
  const known = (spec: object): number =>
    closedFormOf(planOf(simulateSchema.parse({ analysis: "simulate", ...spec })).main)?.value ?? NaN;
  const rows = [];
  for (const method of Object.keys(reductionTitles)) {
    const own = { conditioning: barrier, regularisation: { ...call, payoff: "48 < x < 53" } }[method];
    const [spec, truth] = own ? [own, known(own)] : [asian, asianValue];
    rows.push([method, await coverageOf({ ...spec, varianceReduction: [method] }, truth, 2 ** 14)]);
  }
  const autos = {
    call,
    "far call": { ...call, payoff: "max(x - 150, 0)" },
    digital: { ...call, payoff: "x > 60" },
    barrier,
  };
  for (const [name, spec] of Object.entries(autos))
    rows.push([`auto, ${name}`, await coverageOf(spec, known(spec), 2 ** 15)]);
  rows.push(["auto, Asian", await coverageOf(asian, asianValue, 2 ** 15)]);
  report(
    `Coverage of 95% intervals over ${REPEATS} seeds: a four-date Asian call, but a barrier for conditioning and a digital for regularisation`,
    ["Method", "Covers"],
    rows,
  );
  const rare = [];
  for (const [name, [spec, truth]] of Object.entries(rarePayoffs))
    rare.push([name, await coverageOf(spec, truth, 2 ** 15, RARE_REPEATS)]);
  report(`Coverage of "auto" over ${RARE_REPEATS} seeds, where rare paths matter`, ["Payoff", "Covers"], rare);
}
