import type { Verdict, Warning } from "../../../base/result.ts";
import { listOf } from "../../../base/text.ts";
import type { FitCheck } from "./findings.ts";

/**
 * The first sentence on mean reversion, if it was tested, then the caveats, and then the flaws that the other checks
 * found. `doubts` are the warnings about the answer that come from no check.
 */
export function fitVerdict(checks: readonly FitCheck[], doubts: readonly Warning[]): Verdict {
  const reversion = checks.find(({ name }) => name === "reversion")?.message.split(/(?<=\.) /)[0];
  const failed = checks.filter(({ passed }) => !passed);
  const flaws = failed.map(({ flaw }) => flaw).filter((flaw) => flaw !== "");
  const others = doubts.filter(({ code }) => code !== "on-bound").length;
  const sentences = [
    others < doubts.length && "The fit ends on a bound.",
    reversion,
    ...failed.map(({ caveat }) => caveat),
    flaws.length === 0
      ? "No check finds a flaw in the residuals."
      : `The checks find ${listOf(flaws)}, so the model is only an approximation.`,
    failed.length === 0 && others > 0 && `But see the ${others > 1 ? "warnings" : "warning"} on the fit.`,
  ];
  return {
    tone: failed.length + doubts.length === 0 ? "good" : "caution",
    text: sentences.filter(Boolean).join(" "),
  };
}
