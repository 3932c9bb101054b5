import type { Row, Verdict } from "../../../base/result.ts";
import { listOf } from "../../../base/text.ts";
import type { FitCheck } from "./findings.ts";

function rankingSentence(comparison: readonly Row[]): string {
  const [byBic, byAic] = ["bicRank", "aicRank"].map((rank) => comparison.find((row) => row[rank] === 1)?.title);
  const count = comparison.filter(({ bic }) => Number.isFinite(bic)).length;
  if (byBic === undefined) return "";
  return ` Of ${count} models, ${String(byBic)} ranks first by ${byAic === byBic ? "AIC and BIC" : `BIC, and ${String(byAic)} by AIC`}.`;
}

/** The first sentence on mean reversion, if it was tested, and then the flaws that the other checks found. */
export function fitVerdict(checks: readonly FitCheck[], isOnBound: boolean, comparison: readonly Row[] = []): Verdict {
  const reversion = checks.find(({ name }) => name === "reversion")?.message.split(/(?<=\.) /)[0];
  const flaws = checks.filter(({ passed, flaw }) => !passed && flaw !== "").map(({ flaw }) => flaw);
  const rest =
    flaws.length === 0
      ? "No check finds a flaw in the residuals."
      : `The checks find ${listOf(flaws)}, so the model is only an approximation.`;
  return {
    tone: checks.every(({ passed }) => passed) && !isOnBound ? "good" : "caution",
    text: `${isOnBound ? "The fit ends on a bound. " : ""}${reversion ? `${reversion} ` : ""}${rest}${rankingSentence(comparison)}`,
  };
}
