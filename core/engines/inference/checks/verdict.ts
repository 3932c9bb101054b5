import type { Estimate, Row, Verdict, Warning } from "../../../base/result.ts";
import { formatNumber, listOf } from "../../../base/text.ts";
import type { Finding } from "./findings.ts";

export function fellerWarnings(ratio?: Estimate): Warning[] {
  if (!ratio || ratio.value >= 1) return [];
  const message = `Feller's ratio 2κθ/σ² is ${formatNumber(ratio.value, 3)}, under 1, so paths of the fitted model touch zero. Simulate it with the exact scheme.`;
  return [{ code: "feller-condition", message }];
}

function rankingSentence(comparison: readonly Row[]): string {
  const [byBic, byAic] = ["bicRank", "aicRank"].map((rank) => comparison.find((row) => row[rank] === 1)?.title);
  const count = comparison.filter(({ bic }) => Number.isFinite(bic)).length;
  if (byBic === undefined) return "";
  return ` Of ${count} models, ${String(byBic)} ranks first by ${byAic === byBic ? "AIC and BIC" : `BIC, and ${String(byAic)} by AIC`}.`;
}

/** The first sentence on mean reversion, and then the flaws that the other checks found. */
export function verdictOf(findings: readonly Finding[], isOnBound: boolean, comparison: readonly Row[] = []): Verdict {
  const reversion = findings.find(({ name }) => name === "reversion")?.message.split(/(?<=\.) /)[0] ?? "";
  const flaws = findings.filter(({ passed, flaw }) => !passed && flaw !== "").map(({ flaw }) => flaw);
  const rest =
    flaws.length === 0
      ? "No check finds a flaw in the residuals."
      : `The checks find ${listOf(flaws)}, so the model is only an approximation.`;
  return {
    tone: findings.every(({ passed }) => passed) && !isOnBound ? "good" : "caution",
    text: `${isOnBound ? "The fit ends on a bound. " : ""}${reversion} ${rest}${rankingSentence(comparison)}`,
  };
}
