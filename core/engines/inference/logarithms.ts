// Models that move in the logarithm of the series.
import { warningsFrom, type Warning } from "../../base/result.ts";
import { isDiffusion } from "../../models/diffusions/diffusion.ts";
import { isLogged } from "../../models/volatility/frame.ts";
import type { Fit } from "./fit/fit.ts";
import { baseOf } from "./fit/problem.ts";

export function isInLogs({ model }: Fit): boolean {
  const base = baseOf(model);
  return isDiffusion(base) && isLogged(base);
}

export function doubleLogWarnings(fit: Fit, isLogarithm: boolean = false): Warning[] {
  return warningsFrom({
    "double-logarithm":
      isLogarithm &&
      isInLogs(fit) &&
      `${baseOf(fit.model).title} already moves in logarithms, so they are taken twice, and the parameters are not those of the returns. Turn logarithms off, or use "bm" or "ou".`,
  });
}
