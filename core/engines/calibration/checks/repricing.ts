// Checks a calibrated model by simulating it.
import type { Context, Task } from "../../../base/context.ts";
import type { Row } from "../../../base/result.ts";
import { linspace, rankOf } from "../../../numerics/math/statistics.ts";
import { forwardSmile, sampleLevels, type Run } from "../../simulation/run/martingale.ts";
import type { ModelSpec } from "../../simulation/options/model.ts";
import { formatNumber } from "../../../base/text.ts";
import { callDelta, impliedTotalVolatility, logVega } from "../../../models/diffusions/black.ts";
import type { Smiles } from "../../../models/smiles/smile-model.ts";
import type { Slice } from "../forwards/slices.ts";
import { kernelTitles, type KernelSpec } from "../../../models/surface/spec.ts";

const MOST_REPRICED: number = 12;
/** A quote is judged only when this many paths pay on it. */
const FEWEST_PAYING: number = 200;
/** A volatility is within the error if it is off by no more than this many standard errors plus the allowance. */
export const ERRORS_ALLOWED: number = 3;
export const ALLOWANCE: number = 0.001;
const SMILE_PATHS: number = 32_768;

interface RepricingInput extends Omit<Run, "horizon"> {
  /** Each expiry's time, and its ascending strikes over the forward. */
  readonly expiries: readonly { readonly years: number; readonly strikes: readonly number[] }[];
}

/** For the paths between each two strikes: how many, and the sums of S/F and of its square. */
type Buckets = [count: number, sum: number, squares: number][];

export const repricingTask: Task<RepricingInput, Buckets> = {
  name: "calibrate-reprice",
  prepare:
    ({ expiries, ...run }: RepricingInput) =>
    (block: number): Buckets => {
      const { years, strikes } = expiries[block];
      const buckets: Buckets = Array.from({ length: strikes.length + 1 }, () => [0, 0, 0]);
      // Each expiry has a seed of its own, so that their errors are independent.
      sampleLevels({ ...run, seed: MOST_REPRICED * run.seed + block, horizon: years }, 1, ([levels]) => {
        for (const level of levels) {
          const bucket = buckets[rankOf(strikes, level)];
          bucket[0]++;
          bucket[1] += level;
          bucket[2] += level * level;
        }
      });
      return buckets;
    },
};

/** The mean of |S/F − strike| on the paths in `paying`, over all paths. */
function payoffOver(paying: Buckets, all: Buckets, strike: number): { paid: number; mean: number; stdError: number } {
  const [[paid, sum, squares], [count]] = [paying, all].map((buckets) =>
    [0, 1, 2].map((i) => buckets.reduce((total, bucket) => total + bucket[i], 0)),
  );
  const mean = (sum - paid * strike) / count;
  const variance = (squares - 2 * strike * sum + paid * strike ** 2) / count - mean ** 2;
  return { paid, mean, stdError: Math.sqrt(variance / count) };
}

function repricedRows({ targets, years, root, expiry }: Slice, buckets: Buckets, smiles: Smiles): Row[] {
  const smile = smiles(years);
  return targets.map(({ strike, moneyness }, i) => {
    const paying = moneyness < 0 ? buckets.slice(0, i + 1) : buckets.slice(i + 1);
    const { paid, mean, stdError } = payoffOver(paying, buckets, Math.exp(moneyness));
    const modelVol = smile(moneyness);
    const w = modelVol * Math.sqrt(years);
    const simulatedVol =
      paid < FEWEST_PAYING ? NaN : impliedTotalVolatility(moneyness, Math.log(Math.abs(mean))) / Math.sqrt(years);
    const error = simulatedVol - modelVol;
    const volError = stdError / (Math.exp(logVega(moneyness, w)) * Math.sqrt(years));
    const judged = Number.isNaN(error)
      ? { stdError: null, withinError: null }
      : { stdError: volError, withinError: Math.abs(error) <= ERRORS_ALLOWED * volError + ALLOWANCE };
    const delta = callDelta(moneyness, w);
    return { root: root || null, expiry, years, strike, delta, modelVol, simulatedVol, error, ...judged };
  });
}

export async function reprice(
  all: readonly Slice[],
  smiles: Smiles,
  run: Omit<Run, "horizon">,
  context: Context,
): Promise<{ repriced: Row[]; repricedForwards: Row[] }> {
  const slices =
    all.length <= MOST_REPRICED ? all : linspace(0, all.length - 1, MOST_REPRICED).map((at) => all[Math.round(at)]);
  const expiries = slices.map(({ years, targets }) => ({
    years,
    strikes: targets.map(({ moneyness }) => Math.exp(moneyness)),
  }));
  const [repriced, repricedForwards]: Row[][] = [[], []];
  for await (const buckets of context.map(repricingTask, { ...run, expiries }, slices.length)) {
    const slice = slices[repricedForwards.length];
    const { mean, stdError } = payoffOver(buckets, buckets, 1);
    repriced.push(...repricedRows(slice, buckets, smiles));
    const { years, forward } = slice;
    repricedForwards.push({ years, forward, simulated: forward * (1 + mean), stdError: forward * stdError });
    context.progress({ fraction: repricedForwards.length / slices.length, message: "Repricing by Monte Carlo" });
  }
  return { repriced, repricedForwards };
}

/** Each model's forward smile at the same strikes, with its label in the given column. */
export function smilesUnder(
  models: readonly (readonly [string, ModelSpec])[],
  column: string,
  run: Omit<Run, "model">,
): Row[] {
  let strikes: readonly number[] | undefined;
  const strikesFor = (spread: number): readonly number[] =>
    (strikes ??= linspace(-1.8, 1.5, 23).map((z) => Math.exp(z * Math.min(spread, 0.6))));
  const ends = { start: run.horizon / 2, end: run.horizon };
  return models.flatMap(([label, model]) =>
    forwardSmile({ ...run, model, paths: Math.min(run.paths, 1e6) }, strikesFor).map((point) => ({
      [column]: label,
      ...ends,
      ...point,
    })),
  );
}

/** The paper's model under the chosen kernel, beside kernels with no, some and strong mean reversion. */
export function forwardSmiles(model: ModelSpec & { kernel: KernelSpec }, horizon: number, seed: number): Row[] {
  const reverting = [0.5, 2].map((speed): KernelSpec => ({
    name: "ou",
    parameters: { kappa: Number((speed / horizon).toPrecision(1)) },
  }));
  const kernels: KernelSpec[] = [{ name: "brownian", parameters: {} }, ...reverting, model.kernel];
  const labelOf = ({ name, parameters }: KernelSpec): string =>
    name === "ou" ? `OU, κ = ${formatNumber(parameters.kappa)}` : kernelTitles[name];
  const rivals = kernels.map((kernel) => [labelOf(kernel), { ...model, kernel, dynamics: "kernel" as const }] as const);
  return smilesUnder([...new Map(rivals)], "kernel", { horizon, paths: SMILE_PATHS, seed });
}
