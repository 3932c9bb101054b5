// The intervals and the bias correction that need a diffusion's drift, or its paths.
import { warningsFrom, type Row, type Warning } from "../../../base/result.ts";
import type { Context } from "../../../base/context.ts";
import { refuse } from "../../../base/errors.ts";
import { countOf } from "../../../base/text.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { estimated, type Intervals, type Fit } from "../fit/fit.ts";
import type { EstimateSpec } from "../fit/options.ts";
import { defaultCorrection, correctedValues, type Correction } from "./correction.ts";
import { edgeworthIntervals } from "./edgeworth.ts";
import { bootstrap, bootstrapIntervals } from "./bootstrap.ts";

interface Refinements extends Partial<Record<"edgeworth" | "bootstrap", Intervals>> {
  readonly correction: Correction;
  readonly corrected?: ReadonlyMap<number, number>;
  /** The bootstrap's estimates. */
  readonly replicates: Row[];
  readonly warnings: Warning[];
}

export const unrefined: Refinements = { correction: "none", replicates: [], warnings: [] };

export async function refine(fit: Fit<Diffusion>, spec: EstimateSpec, context: Context): Promise<Refinements> {
  const { level, interval, correction = defaultCorrection(fit) } = spec;
  const edgeworth = edgeworthIntervals(fit, level);
  if (interval === "edgeworth" && edgeworth.size === 0)
    refuse(
      "interval",
      'The Edgeworth interval needs a drift that is linear in its parameters and reverts strongly enough to have a long run, and this fit does not. Use "profile" or "bootstrap".',
    );
  const fitted = [interval, correction].includes("bootstrap") ? await bootstrap(fit, spec, context) : [];
  const corrected = correctedValues(fit, correction, fitted);
  const lost = fitted.length > 0 ? spec.replicates - fitted.length : 0;
  return {
    edgeworth,
    bootstrap: fitted.length > 0 ? bootstrapIntervals(fit, fitted, level) : undefined,
    correction,
    corrected,
    replicates: fitted.map(({ values }) =>
      Object.fromEntries(estimated(fit).map((i) => [fit.model.parameters[i].name, values[i]])),
    ),
    warnings: warningsFrom({
      "bootstrap-failures":
        lost > 0 &&
        `${countOf(lost, "simulated series", "simulated series")} of ${spec.replicates} could not be fitted and were left out of the bootstrap. Check it against profile intervals.`,
      "no-correction":
        !corrected &&
        'Half of the series could not be fitted alone, so there is no bias correction. Try the correction "bootstrap".',
    }),
  };
}
