// Specs with independent values: published tables, closed forms, and kinds of input that once gave a wrong price.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { simulate } from "../../../support/contracts.ts";
import { fixture } from "../../../support/data.ts";

const cases = JSON.parse(readFileSync(fixture("simulation-cases.json"), "utf8"));
const results = new Map();

/** Several cases read different estimates of one spec. */
function resultOf(spec) {
  const key = JSON.stringify(spec);
  if (!results.has(key)) results.set(key, simulate(spec));
  return results.get(key);
}

it.each(cases.filter(({ warningSuffices }) => !warningSuffices))(
  "$name is within four standard errors",
  async ({ spec, estimate, value, tolerance }) => {
    const own = (await resultOf(spec)).estimates[estimate];
    expect(Math.abs(own.value - value), `${own.value} ± ${own.stdError} against ${value}`).toBeLessThanOrEqual(
      4 * own.stdError + tolerance,
    );
  },
);

it.each(cases.filter(({ warningSuffices }) => warningSuffices))("$name is warned of", async ({ spec }) => {
  const { verdict, warnings } = await resultOf(spec);
  expect([verdict.tone, warnings[0].code]).toEqual(["caution", "one-date"]);
});
