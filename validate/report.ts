// The sweep's findings, as text.
import { mean } from "../core/numerics/math/statistics.ts";
import { table } from "../src-main/cli/terminal.ts";
import { MISS, type Outcome } from "./judge.ts";
import { isJudged, isSilent, shareOf } from "./standard.ts";

const HEAD: readonly string[] = [
  "Family",
  "Cases",
  "Cover",
  "Unwarned cover",
  "Misses",
  "Silent",
  "Right, warned",
  "Not judged",
  "Refused",
  "Crashed",
  "CPU s",
];

function percent(share: number): string {
  return Number.isNaN(share) ? "-" : `${(100 * share).toFixed(1)}%`;
}

function having(outcomes: readonly Outcome[], ...statuses: readonly Outcome["status"][]): Outcome[] {
  return outcomes.filter(({ status }) => statuses.includes(status));
}

function rowOf(name: string, outcomes: readonly Outcome[]): string[] {
  const judged = outcomes.filter(isJudged);
  const [right, misses] = ["right", "miss"].map((wanted) => judged.filter(({ status }) => status === wanted));
  return [
    name,
    outcomes.length,
    percent(shareOf(judged, ({ covered }) => covered)),
    percent(shareOf(judged.filter(isSilent), ({ covered }) => covered)),
    misses.length,
    misses.filter(isSilent).length,
    percent(shareOf(right, (outcome) => !isSilent(outcome))),
    having(outcomes, "not judged").length,
    having(outcomes, "refusal", "expected refusal").length,
    having(outcomes, "crash").length,
    mean(outcomes.map(({ seconds }) => seconds)).toFixed(2),
  ].map(String);
}

export function describeOutcome(outcome: Outcome): string {
  const start = `case ${outcome.index}, ${outcome.family}, ${outcome.title}: ${outcome.detail}`;
  if (!("warnings" in outcome)) return start;
  const distance = outcome.status === "not judged" ? "" : `, ${outcome.errors.toFixed(1)} errors`;
  const silence = outcome.status === "miss" ? "SILENT" : "no warning";
  return `${start}${distance}; ${isSilent(outcome) ? silence : outcome.warnings.join(", ")}`;
}

/** Each code that a right answer carried, with its count and its cases. */
function needlessWarnings(outcomes: readonly Outcome[]): string[] {
  const cases = new Map<string, number[]>();
  for (const { status, index, warnings } of outcomes.filter(isJudged))
    if (status === "right") for (const code of new Set(warnings)) cases.set(code, [...(cases.get(code) ?? []), index]);
  return [...cases]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([code, indices]) => `${code}: ${indices.length} (${indices.join(", ")})`);
}

export function reportOf(outcomes: readonly Outcome[]): string {
  const names = [...new Set(outcomes.map(({ family }) => family))].sort();
  const of = (name: string): Outcome[] => outcomes.filter(({ family }) => family === name);
  const rows = [...names.map((name) => rowOf(name, of(name))), rowOf("All", outcomes)];
  const listed = (status: Outcome["status"]): string[] =>
    names.flatMap((name) => having(of(name), status).map(describeOutcome));
  const sections = Object.entries({
    "Not judged, since the truth is no more precise than the answer": listed("not judged"),
    "Refused, as a method that does not apply may be": listed("expected refusal"),
    "Warnings on right answers": needlessWarnings(outcomes),
    [`Misses beyond ${MISS} standard errors`]: listed("miss"),
    "Unexpected refusals": listed("refusal"),
    Crashes: listed("crash"),
  });
  return [
    ...sections.filter(([, lines]) => lines.length > 0).map(([title, lines]) => [title, ...lines].join("\n  ")),
    table(HEAD, rows, Array.from(HEAD.keys()).slice(1)),
  ].join("\n\n");
}
