// One pass of a volatility model's filter through a series, from which its likelihood and all that it infers are read.
import { refuse } from "../../../base/errors.ts";
import { formatNumber } from "../../../base/text.ts";
import { sum } from "../../../numerics/math/statistics.ts";
import type { Path } from "../../../datasets/path.ts";
import type { VarianceFilter } from "../../../models/volatility/filters/filter.ts";
import { splitValues, type VolatilityModel } from "../../../models/volatility/model.ts";
import type { ShockLaw } from "../../../models/volatility/shocks/law.ts";
import type { Values } from "../fit/search.ts";
import { moveReader, type ScaledMoves } from "./moves.ts";

/** It holds until the next pass on the same series. */
export interface Pass {
  readonly moves: ScaledMoves;
  readonly law: ShockLaw;
  readonly filter: VarianceFilter;
  /** Of the levels. */
  readonly logLikelihood: number;
  readonly terms: () => Float64Array;
  readonly gradient: () => number[];
}

export type Passes = (values: Values) => Pass;

/** Its filter keeps about a kilobyte for each. */
const MOST_HIDDEN_STEPS: number = 100_000;

const isSame = (a: Values, b: Values): boolean => a.length === b.length && a.every((value, i) => value === b[i]);

/** A pass at the last values is not repeated, and neither are the moves while the diffusion's values stay. */
export function passesOver(model: VolatilityModel, path: Path): Passes {
  const { base, process, shockKind, replaced } = model;
  if (process.isHidden && path.steps.length > MOST_HIDDEN_STEPS) {
    const message = `Stochastic volatility takes at most ${formatNumber(MOST_HIDDEN_STEPS)} steps, and the series has ${formatNumber(path.steps.length)}. Resample it, choose a date range, or use EGARCH.`;
    refuse("volatility", message, "too-large");
  }
  const [reader, filter] = [moveReader(base, path), process.filter(path.steps.length)];
  const jacobian = sum(reader.jacobians);
  const kept = [...base.parameters.keys()].filter((i) => i !== replaced);
  let last: { values: Values; base: Values; pass: Pass } | undefined;
  return (values) => {
    if (last && isSame(last.values, values)) return last.pass;
    const parts = splitValues(model, values);
    const moves = last && isSame(last.base, parts.base) ? last.pass.moves : reader.at(parts.base);
    const law = shockKind.law(parts.shocks);
    const own = filter.run(parts.volatility, law, moves);
    const pass: Pass = {
      ...{ moves, law, filter },
      logLikelihood: sum(own) - sum(moves.logScales) + jacobian,
      terms() {
        const terms = own.slice();
        for (let i = 0; i < terms.length; i++) terms[i] += reader.jacobians[i] - moves.logScales[i];
        return terms;
      },
      gradient() {
        if (!Number.isFinite(pass.logLikelihood)) return values.map(() => NaN);
        const slopes = filter.slopes();
        return [...kept.map((i) => reader.slope(parts.base, i, moves, slopes)), ...slopes.own, ...law.takeSlopes()];
      },
    };
    last = { values, base: parts.base, pass };
    return pass;
  };
}
