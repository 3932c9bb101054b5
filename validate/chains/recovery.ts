// Chains from known models are calibrated. Each must be recovered, or else flagged.
import { runAnalysis } from "../../core/analyses/run.ts";
import { describeError } from "../../core/base/errors.ts";
import type { Result } from "../../core/base/result.ts";
import { formatNumber, formatPercent } from "../../core/base/text.ts";
import { range } from "../../core/numerics/math/statistics.ts";
import { readDataset } from "../../data/import/read.ts";
import { Draw, rounded } from "../draw.ts";
import { americanMarket, chainText, hestonMarket, trueVolatility, type Flaws, type KnownMarket } from "./chain.ts";

export interface Recovery {
  readonly title: string;
  readonly status: "recovered" | "recovered, with a caution" | "flagged" | "silent miss" | "refused";
  readonly detail: string;
}

/** A volatility may miss by its error bar plus this much, and a forward by half the spread plus this share. */
const [VOLATILITY_SLACK, FORWARD_SLACK]: readonly number[] = [0.002, 0.0015];
/** Every one of these is a Friday, counted from the day of the quotes. */
const DAYS: readonly number[] = [14, 35, 63, 91, 182, 364, 728];

function drawMarket(draw: Draw): { title: string; market: KnownMarket; spec: object } {
  const [spot, rate, volatility] = [draw.scale(20, 5000), draw.between(0.005, 0.06), draw.between(0.14, 0.5)];
  if (draw.chance(0.4)) {
    const [first, amount] = [draw.whole(3, 88) + 0.5, rounded(spot * draw.between(0.002, 0.012))];
    const dividends = draw.chance(0.25) ? [] : range(0, 8).map((i) => ({ at: (first + 91 * i) / 365, amount }));
    const spec = { rate, ...(draw.chance(0.3) && { dividends }) };
    return { title: "American", market: americanMarket({ spot, rate, volatility, dividends }), spec };
  }
  const variances = { v0: volatility ** 2, theta: volatility ** 2 * draw.between(0.6, 1.6) };
  const heston = {
    ...variances,
    kappa: draw.between(0.7, 4),
    xi: volatility * draw.between(1, 3),
    rho: draw.between(-0.85, 0.1),
  };
  const model = draw.pick(["collocation", "collocation", "heston", "svi", "sabr"]);
  return {
    title: `Heston by ${model}`,
    market: hestonMarket(spot, rate, draw.between(0, 0.03), heston),
    spec: { model },
  };
}

/** The worst miss as a share of what is allowed: of the forwards, and of the volatilities out to 1.3 standard deviations. */
function worstMiss({ tables }: Result, market: KnownMarket, { spread }: Flaws): number {
  const misses = tables.expiries.flatMap((expiry) => {
    const years = Number(expiry.years);
    const [forward, deviation] = [market.forward(years), market.volatility * Math.sqrt(years)];
    const near = tables.smiles.filter(
      (row, i) =>
        i % 8 === 0 && row.years === years && Math.abs(Math.log(Number(row.strike) / forward)) < 1.3 * deviation,
    );
    return [
      Math.abs(Number(expiry.forward) / forward - 1) / (FORWARD_SLACK + 0.4 * spread * deviation),
      ...near.map(
        ({ strike, vol, error }) =>
          Math.abs(Number(vol) - trueVolatility(market, years, Number(strike))) / (Number(error) + VOLATILITY_SLACK),
      ),
    ];
  });
  return Math.max(...misses);
}

export async function recovery(seed: number, index: number): Promise<Recovery> {
  const draw = new Draw(seed, 1e9 + index);
  const { title, market, spec } = drawMarket(draw);
  const flaws = {
    spread: draw.scale(0.003, 0.04),
    noise: draw.between(0, 0.7),
    gaps: draw.pick([0, 0.1, 0.3]),
    stale: draw.pick([0, 0, 0.02]),
  };
  const days = DAYS.filter((count) => count === 91 || draw.chance(0.6));
  const named = `Chain ${index}, ${title}, with ${formatPercent(flaws.gaps)} missing and ${formatPercent(flaws.stale)} stale`;
  try {
    const { dataset } = await readDataset({
      name: "chain.csv",
      bytes: Buffer.from(chainText(market, days, flaws, draw)),
    });
    const result = await runAnalysis({ analysis: "calibrate", ...spec }, dataset);
    const [miss, isGood] = [worstMiss(result, market, flaws), result.verdict.tone === "good"];
    const status =
      miss <= 1 ? (isGood ? "recovered" : "recovered, with a caution") : isGood ? "silent miss" : "flagged";
    return { title: named, status, detail: `${formatNumber(miss, 2)} of the error allowed. ${result.verdict.text}` };
  } catch (error) {
    return { title: named, status: "refused", detail: describeError(error).message };
  }
}

/** Prints how many chains met each end, and gives the faults. */
export async function sweepChains(seed: number, count: number): Promise<string[]> {
  const outcomes: Recovery[] = [];
  for (const index of range(0, count)) outcomes.push(await recovery(seed, index));
  const counts = [...Map.groupBy(outcomes, ({ status }) => status)].map(
    ([status, { length }]) => `${length} ${status}`,
  );
  const faults = outcomes
    .filter(({ status }) => status === "silent miss" || status === "refused")
    .map(({ title, status, detail }) => `${title}: ${status}. ${detail}`);
  console.log([`Of ${count} calibrated chains: ${counts.join("; ")}.`, ...faults].join("\n  "));
  return faults;
}
