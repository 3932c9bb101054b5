// Short names for columns, which formulas can use.
import { diffusions } from "../../models/catalogue.ts";

const VAGUE: RegExp = /^(spot|price|prices|fob|oil|regular|rate|index|daily|per|the|of|no)$/i;
const TAKEN: ReadonlySet<string> = new Set([
  ...diffusions.flatMap(({ parameters }) => parameters.map(({ name }) => name)),
  ..."t T pi and or not this true false null rate x0 strike".split(" "),
]);

function wordsOf(label: string): string[] {
  return label.replace(/\(.*?\)/g, " ").match(/\p{L}[\p{L}\p{N}_]*/gu) ?? [];
}

/** The last telling word of each label that no other has. Names that were `given` stand. */
export function shortNames(labels: readonly string[], given: readonly (string | undefined)[]): string[] {
  const used = new Set(given);
  return labels.map((label, i) => {
    const others = new Set(labels.flatMap((other, j) => (j === i ? [] : wordsOf(other))));
    const words = wordsOf(label);
    const stem = words.findLast((word) => !others.has(word) && !VAGUE.test(word)) ?? words.at(0) ?? "series";
    let name = given[i] ?? stem;
    for (let n = 1; given[i] === undefined && (used.has(name) || TAKEN.has(name)); n++) name = `${stem}_${n}`;
    used.add(name);
    return name;
  });
}
