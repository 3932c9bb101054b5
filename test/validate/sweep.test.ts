import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { normalEstimate } from "../../core/numerics/math/interval.ts";
import { families } from "../../validate/families/index.ts";
import { judge } from "../../validate/judge.ts";
import { reportOf } from "../../validate/report.ts";
import { faultsOf } from "../../validate/standard.ts";
import { sweep, ticketsOf } from "../../validate/sweep.ts";
import { caseAt, familyAt, tryCase } from "../../validate/trial.ts";
import { gbm } from "../support/contracts.ts";

const estimate = (value, stdError) => normalEstimate(value, stdError, 0.95, "normal");
const question = { title: "call", spec: {}, estimate: "price", truth: { value: 10, error: 1e-6 } };
const outcomeOf = (finding, index = 0) => ({ index, family: "europeans", title: "call", seconds: 0, ...finding });

/** The outcome of an answer that is so many standard errors from the truth. */
function answered(errors, ...codes) {
  const warnings = codes.map((code) => ({ code, message: "" }));
  return outcomeOf(judge(question, { estimates: { price: estimate(10 + 0.1 * errors, 0.1) }, warnings }));
}

const many = (count, outcome) => new Array(count).fill(outcome);
const sound = [...many(1900, answered(1)), ...many(100, answered(-2.5))];

describe("the judge", () => {
  const spec = { analysis: "simulate", model: gbm(0.05, 0.2), rate: 0.05, payoff: "max(x - 100, 0)" };
  const call = { ...question, spec, truth: { value: 10.450584, error: 5e-7 } };
  const plain = { ...spec, varianceReduction: "none" };

  it("passes a right price, and fails the sweep on a planted wrong one", async () => {
    expect(await tryCase({ ...call, spec: plain })).toMatchObject({ status: "right" });
    const planted = outcomeOf(await tryCase({ ...call, spec: { ...plain, payoff: "max(x - 99, 0)" } }), 77);
    expect(planted).toMatchObject({ status: "miss", covered: false, warnings: [] });
    expect(faultsOf(sound)).toEqual([]);
    expect(faultsOf([...sound, planted])).toEqual(["1 miss beyond 5 errors had no warning."]);
    expect(reportOf([...sound, planted])).toMatch(/case 77, europeans, call: price .* errors; SILENT/);
  });

  it("lists a miss that was warned of or is under five errors, and does not fail on it", () => {
    const outcomes = [...sound, answered(30, "discretisation-bias"), answered(4.5)];
    expect(faultsOf(outcomes)).toEqual([]);
    expect(reportOf(outcomes)).toMatch(/30.0 errors; discretisation-bias\n.*4.5 errors; SILENT/);
  });

  it("never passes an answer on a rough truth, but still refutes one that is far from it", () => {
    const rough = { ...question, truth: { value: 10, error: 0.05 } };
    const statusOf = (value, stdError) =>
      judge(rough, { estimates: { price: estimate(value, stdError) }, warnings: [] }).status;
    expect([statusOf(10, 0.1), statusOf(10.1, 0), statusOf(11, 0.1), statusOf(0, 0)]).toEqual([
      "not judged",
      "not judged",
      "miss",
      "miss",
    ]);
    expect(faultsOf([outcomeOf({ ...answered(0), status: "not judged" })])).toEqual(["No case was judged."]);
  });

  it("holds an upper bound to one side only", () => {
    const withBound = (value) => {
      const estimates = { price: estimate(9.9, 0.1), upperBound: estimate(value, 0.01) };
      return judge({ ...question, upperBound: "upperBound" }, { estimates, warnings: [] });
    };
    expect(withBound(12).status).toBe("right");
    expect(withBound(9.9)).toMatchObject({ status: "miss", errors: expect.closeTo(10) });
  });

  it("fails on a refusal that the case did not allow for, and on a missing estimate", async () => {
    const implicit = { ...call, spec: { ...spec, scheme: "implicit" } };
    const [refused, allowed] = [await tryCase(implicit), await tryCase({ ...implicit, refusable: "scheme" })];
    const absent = await tryCase({ ...call, spec: plain, estimate: "delta" });
    expect(faultsOf([...sound, outcomeOf(allowed)])).toEqual([]);
    expect(faultsOf([...sound, outcomeOf(refused), outcomeOf(absent)])).toEqual([
      "1 case crashed.",
      "1 valid spec met a refusal.",
    ]);
  });

  it("fails on intervals that are too narrow or too wide, and on needless warnings", () => {
    const covering = (count, total) => [...many(count, answered(0)), ...many(total - count, answered(3))];
    expect(faultsOf(covering(1850, 2000))).toEqual([expect.stringMatching(/^92.5% of intervals/)]);
    expect(faultsOf(covering(1950, 2000))).toEqual([expect.stringMatching(/^97.5% of intervals/)]);
    const warned = [...sound.slice(40), ...many(40, answered(0, "heavy-tail"))];
    expect(faultsOf(warned)).toEqual([expect.stringMatching(/^2% of right answers/)]);
    expect(faultsOf(covering(370, 400))).toEqual([]);
    expect(faultsOf(covering(350, 400))).toHaveLength(1);
  });
});

describe("the sweep", () => {
  it.each(families.map(({ name }) => name))("draws %s by seed and number alone, with a precise truth", async (name) => {
    const tickets = ticketsOf(3, 4, [name]);
    const cases = await Promise.all(tickets.map(caseAt));
    expect(tickets.map((ticket) => familyAt(ticket).name)).toEqual(many(4, name));
    expect(await caseAt(tickets[2])).toEqual(cases[2]);
    expect((await caseAt({ ...tickets[2], seed: 4 })).spec).not.toEqual(cases[2].spec);
    for (const { truth, title } of cases) expect(truth.error, title).toBeLessThan(1e-3 * Math.abs(truth.value));
  });

  it("gives the same outcomes on one thread and on two", async () => {
    const tickets = ticketsOf(3, 4, ["europeans"]);
    const outcomesOn = async (threads) =>
      (await sweep(tickets, threads, () => {})).map((outcome) => ({ ...outcome, seconds: 0 }));
    expect(await outcomesOn(2)).toEqual(await outcomesOn(1));
  });

  it("replays a case by its number, and prints its spec", async () => {
    const [ticket] = ticketsOf(3, 1, ["europeans"]);
    const script = fileURLToPath(new URL("../../validate/run.ts", import.meta.url));
    const options = ["--seed", "3", "--case", String(ticket.index)];
    const { stdout, stderr } = spawnSync(process.execPath, [script, ...options], { encoding: "utf8" });
    expect(JSON.parse(stdout)).toEqual((await caseAt(ticket)).spec);
    expect(stderr).toContain(`case ${ticket.index}, europeans`);
  });
});
