// Says what an automatic choice was, and why.
import { formatNumber, formatPValue, listOf } from "../../base/text.ts";
import { describeNoise } from "../../models/volatility/model.ts";
import type { Entry } from "./candidates.ts";
import { FEWEST_FOR_VOLATILITY, MOST_FOR_HIDDEN, TIE, type Selection } from "./selection.ts";

const GUIDES: string = "the checks on distribution and clustering";

function noiseOf(entry: Entry): string {
  const [volatility, shocks] = [{ shocks: "normal" } as const, { volatility: "constant" } as const].map((plain) =>
    describeNoise({ ...entry, ...plain }),
  );
  return `${volatility || "constant volatility"} with ${entry.shocks === "jumps" ? shocks : `${shocks || "normal"} shocks`}`;
}

export function checksNamed(flaws: readonly string[]): string {
  return `the ${flaws.length > 1 ? "checks" : "check"} on ${listOf(flaws)}`;
}

function reasonFor({ chosen, rivals }: Selection): string {
  const flaws = chosen.flaws ?? [];
  if (flaws.length > 0) return `which fails ${checksNamed(flaws)}, as no volatility or shocks tried do better`;
  if (rivals.length === 1) return `which passes ${GUIDES}`;
  if (chosen === rivals[0]) return `which has the best BIC and passes ${GUIDES}`;
  return `which has the best BIC of those that pass ${GUIDES} (${noiseOf(rivals[0])} leads by ${formatNumber(chosen.bic - rivals[0].bic, 2)}, but fails ${checksNamed(rivals[0].flaws ?? [])})`;
}

export function selectionSentence(selection: Selection, isLogarithm?: boolean): string {
  const { chosen, entries, scale, scaleLead, reversionPValue } = selection;
  const gap = `by ${formatNumber(Math.round(Math.abs(scaleLead)))} in BIC`;
  const lead =
    Math.abs(scaleLead) < TIE
      ? "in a near tie"
      : scaleLead > 0
        ? `ahead ${gap}`
        : `behind ${gap}, but better on the checks`;
  const drift = Number.isNaN(reversionPValue)
    ? `reversion to ${chosen.model === "trend-ou" ? "a straight line in time" : "a level with a yearly cycle"}`
    : `${chosen.model.endsWith("ou") ? "" : "no "}mean reversion (likelihood-ratio p-value ${formatPValue(reversionPValue)})`;
  const parts = [
    `${isLogarithm ? "the logarithms given" : scale}${Number.isNaN(scaleLead) ? "" : ` (${lead})`}`,
    drift,
    noiseOf(chosen),
  ];
  return `Chosen from ${entries.length} fits: ${listOf(parts)}, ${reasonFor(selection)}.`;
}

/** What the choice left out or cannot promise, for a series of this many steps. */
export function selectionConvention(steps: number): string {
  const left =
    steps < FEWEST_FOR_VOLATILITY
      ? ` A moving volatility is tried from ${FEWEST_FOR_VOLATILITY} steps.`
      : steps > MOST_FOR_HIDDEN
        ? ` Stochastic volatility is tried up to ${formatNumber(MOST_FOR_HIDDEN)} steps.`
        : "";
  return `Automatic. The intervals take the chosen model as given, and the checks that guided the choice pass more easily.${left}`;
}
