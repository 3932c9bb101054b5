import { describe, expect, it } from "vitest";
import { shallowRef } from "vue";
import { z } from "zod";
import { byName, choiceOf, option, optionsOf } from "../../../core/base/options.ts";
import { readOptionsSchema } from "../../../core/datasets/read-options.ts";
import { selectionSchema } from "../../../core/datasets/selection.ts";
import { modelSchema } from "../../../core/engines/simulation/options/model.ts";
import { offers } from "../../../src-renderer/analyses/offers.ts";
import * as skewView from "../../../src-renderer/analyses/skew/view.ts";
import { readFields } from "../../../src-renderer/datasets/read-fields.ts";
import { hasControl } from "../../../src-renderer/fields/field.ts";
import { valuesIn } from "../../../src-renderer/fields/form.ts";
import { formOf } from "../../../src-renderer/forms/analysis-form.ts";

const summary = { kind: "series", rows: 1000, defaultColumn: "A", columns: [{ name: "A" }, { name: "B" }] };
const series = { id: 1, name: "Prices", summary };
const chain = { id: 3, name: "Chain", summary: { kind: "options", firstExpiry: null, byDelta: true } };
const workspace = {
  datasets: [series, { ...series, id: 2 }, chain, { ...chain, id: 4 }],
  analyses: [{ name: "Surface", datasetId: 3, spec: { analysis: "calibrate" }, lastRun: { id: 1 } }],
};
const offerOf = (name) => offers.find((offer) => offer.name === name);

/** A calibration writes these, and the form only takes them from its result. */
const SPEC_ONLY = ["model.surface", "model.kernel"];

function open(offer, dataset, spec = offer.start(dataset, workspace.datasets)) {
  const draft = shallowRef(spec);
  const form = valuesIn(draft);
  const takeModel = (path) => form.set(path, { name: "local-vol", surface: {} });
  const inView = (fields) =>
    fields.flatMap((field) =>
      field.shown ? [field, ...(field.cards ?? []).flatMap((card) => inView(card.fields))] : [],
    );
  return { draft, form, fields: inView(offer.fields({ form, dataset, workspace, takeModel })) };
}

describe("what a form no longer needs", () => {
  function editing(name, spec) {
    const offer = offerOf(name);
    const { draft, form } = open(offer, undefined, { ...offer.start(), ...spec });
    const fieldOf = (key) => offer.fields({ form, workspace }).find((field) => field.key === key);
    return { draft, choose: (key, value) => fieldOf(key).choose(value) };
  }

  it("goes when a formula stops naming it, and returns with its name", () => {
    const { draft, choose } = editing("simulate", {});
    choose("payoff", "max(x - ");
    expect(draft.value.parameters).toEqual({ K: 100 });
    choose("payoff", "x");
    expect(draft.value.parameters).toEqual({});
    choose("payoff", "x > K");
    expect(draft.value.parameters).toEqual({ K: 100 });
  });

  it.each([
    ["simulate", "riskNeutral", true, undefined, { dividendYield: 0.03 }],
    ["simulate", "greeks", ["delta"], undefined, { greekMethod: "pathwise" }],
    ["simulate", "varianceReduction", ["control-hedge"], ["sobol"], { guide: "x", controlCoefficients: "adaptive" }],
    ["sample", "method", "collocation", "inversion", { nodes: 7, basis: "uniform" }],
    ["sample", "method", "rejection", "inversion", { proposal: { name: "cauchy" } }],
    ["calibrate", "map", "lagrange", "spline", { nodes: 4 }],
  ])("goes with the choice that needed it: %s, %s", (name, key, from, to, leftovers) => {
    const { draft, choose } = editing(name, { [key]: from, ...leftovers });
    choose(key, to);
    expect(Object.keys(leftovers).filter((each) => each in draft.value)).toEqual([]);
  });
});

/** The options whose fields a user finds by trying each choice and switch in view, and then those that it brings. */
function reachable(offer, dataset) {
  const [found, tried, specs] = [new Set(), new Set(), [offer.start(dataset, workspace.datasets)]];
  for (const spec of specs) {
    const { draft, form, fields } = open(offer, dataset, spec);
    for (const field of fields) {
      const { key, path, kind, choices = [], parts, tags, cards, choose = (value) => form.set(path, value) } = field;
      if (hasControl(field) || parts || tags || cards) found.add(key);
      if (tried.has(key)) continue;
      tried.add(key);
      for (const value of kind === "switch" ? [true] : choices.map((choice) => choice.value)) {
        draft.value = spec;
        choose(["choices", "names"].includes(kind) ? [value] : value);
        specs.push(draft.value);
      }
    }
  }
  return found;
}

/** With those of the first item of each list. How a file is read belongs to its import. */
function declaredIn(schema, path = []) {
  return optionsOf(schema, path)
    .filter(({ path, kind }) => kind !== "model" && !path.includes(".read."))
    .flatMap(({ path, schema }) => [path, ...(schema.element ? declaredIn(schema.element, [path, "0"]) : [])]);
}

describe("the forms", () => {
  it.each(offers)("reach every option that $name declares", (offer) => {
    const found = reachable(
      offer,
      [series, chain, undefined].find((each) => offer.suits(each, workspace.datasets)),
    );
    const missed = declaredIn(offer.options).filter((path) => !found.has(path) && !SPEC_ONLY.includes(path));
    expect(missed).toEqual([]);
  });

  it("reach every way of reading a file, but for the roles, which are set on the preview's columns", () => {
    const read = { encoding: "utf-8", delimiter: ",", dateOrder: "day-first", earliestYear: 1950, timeCoding: "year" };
    const units = { volatilityUnit: "percent", volatilityModel: "black", rateUnit: "percent", termUnit: "days" };
    const keys = ["series", "options"].flatMap((kind) =>
      readFields(
        { sheets: ["Sheet1"], read: { kind, ...read, ...units }, summary: { kind, expiries: 1 } },
        valuesIn(shallowRef({})),
      ),
    );
    const missed = declaredIn(readOptionsSchema).filter((path) => !keys.some(({ key }) => key === path));
    expect(missed).toEqual(["roles"]);
  });

  it("put a new option in view, in its group or in a new one, with no change to the view", () => {
    const skew = offerOf("skew");
    const options = skew.options.extend({
      plain: option(z.array(choiceOf({ a: "First" })).optional(), "Plain", "Help"),
      expert: option(z.number().default(3), "Expert", "Help", { group: "Expert options" }),
      fresh: option(z.boolean().default(false), "Fresh", "Help", { group: "New" }),
    });
    const { fields } = open(formOf({ ...skew, options }, skewView), series);
    const lastOf = (title) => fields.findLast(({ group }) => group === title);
    expect([undefined, "Expert options", "New"].map(lastOf)).toMatchObject([
      { key: "plain", choices: [{ value: "a", label: "First" }] },
      { key: "expert", default: 3 },
      { key: "fresh", kind: "switch" },
    ]);
  });

  it("serve an analysis that has no view: its data, its model and its lists, a start and a rule for reruns", () => {
    const options = z.strictObject({
      analysis: z.literal("new"),
      values: option(byName(z.number()).optional(), "Values", "Help"),
      legs: option(z.array(z.object({ size: option(z.number(), "Size", "Help") })).optional(), "Legs", "Help"),
      model: modelSchema,
      data: selectionSchema.default({}),
    });
    const offer = formOf({ name: "new", input: "series", options });
    const spec = { ...offer.start(series), legs: [{ size: 1 }] };
    expect(options.safeParse(spec).success).toBe(true);
    const { fields } = open(offer, series, spec);
    expect(fields.filter((field) => hasControl(field) && !field.group).map(({ path }) => path)).toEqual([
      ...[
        "data.column",
        "data.from",
        "data.to",
        "data.returns",
        "model",
        "model.volatility",
        "model.shocks",
        "model.x0",
        "values",
        "legs.0.size",
      ],
    ]);
    expect([1000, 1e6].map((rows) => offer.isQuick(spec, { ...summary, rows }))).toEqual([true, false]);
  });

  it("keep an option in view while it has a value, though it no longer applies", () => {
    const hasNodes = (spec) => open(offerOf("calibrate"), chain, spec).fields.some(({ key }) => key === "nodes");
    expect([{}, { nodes: 6 }, { nodes: 8 }].map(hasNodes)).toEqual([false, false, true]);
  });

  it("judge a rerun by the declared defaults", () => {
    const isQuick = (spec) => offerOf("estimate").isQuick(spec, { ...summary, rows: 5000 });
    expect([{}, { interval: "bootstrap" }, { interval: "bootstrap", replicates: 99 }].map(isQuick)).toEqual([
      true,
      false,
      true,
    ]);
  });
});
