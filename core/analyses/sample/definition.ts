import { z } from "zod";
import { misread } from "../../base/flag-text.ts";
import { warningsFrom } from "../../base/result.ts";
import { UNUSED } from "../../base/unused.ts";
import { byName, choiceOf, declare, formulaText, levelAndSeed, option, optionsIn } from "../../base/options.ts";
import { selectionSchema } from "../../datasets/selection.ts";
import { lagrangeShape } from "../../models/surface/spec.ts";
import type { Analysis } from "../../presentation/analysis.ts";
import { sampleCharts } from "./charts.ts";
import { lawForms, type LawName } from "./law-forms.ts";
import { quantities } from "./quantities.ts";

export const samplerTitles = {
  inversion: "Inversion",
  rejection: "Rejection",
  recycled: "Rejection with recycling",
  "ratio-of-uniforms": "Ratio of uniforms",
  "box-muller": "Box-Muller",
  polar: "Polar method",
  collocation: "Stochastic collocation",
  importance: "Importance sampling",
} as const;

const basisTitles = { normal: "Normal", exponential: "Exponential", uniform: "Uniform" } as const;

export const otherLawTitles = { table: "Finite table", data: "Data column" } as const;
export const lawTitles = {
  ...(Object.fromEntries(Object.entries(lawForms).map(([name, { title }]) => [name, title])) as Record<
    LawName,
    string
  >),
  ...otherLawTitles,
};

export const NODES: number = 5;
const MOST_ATOMS: number = 100_000;

const EXPORT: string = "Export and interval";
const exporting = optionsIn(EXPORT);

const partShape = {
  name: option(choiceOf(lawTitles).optional(), "Law", "What to draw from", {
    flag: { name: "law", conflicts: ["density", "cdf"] },
    more: "With no flag for it, a table if there are values, the file's column, or the normal law.",
  }),
  parameters: option(byName(z.number()).optional(), "Parameters", "Of the law", { flag: "set" }),
  density: option(formulaText.optional(), "Density", "In x, up to a constant factor", { flag: { conflicts: ["cdf"] } }),
  cdf: option(formulaText.optional(), "Distribution function", "In x, rising from 0 to 1"),
  values: option(z.array(z.number()).min(1).max(MOST_ATOMS).optional(), "Values", "Of a table, with commas between"),
  weights: option(z.array(z.number().min(0)).max(MOST_ATOMS).optional(), "Weights", "They need not sum to 1", {
    unset: "Equal",
  }),
  lower: option(z.number().optional(), "At least", "Truncates the law", { unset: "No limit" }),
  upper: option(z.number().optional(), "At most", "Truncates the law", { unset: "No limit" }),
};

const weight = option(z.number().positive().default(1), "Weight", "Relative to the other parts'");
const partsSchema = z
  .array(z.strictObject({ ...partShape, weight }))
  .min(1)
  .max(20);
const lawSchema = z.strictObject({
  ...partShape,
  mixture: option(partsSchema.optional(), "Mixture", "A list of laws, each drawn in proportion to its weight"),
});

const proposalSchema = lawSchema.extend({
  name: option(choiceOf(lawTitles).optional(), "Proposal", "What importance sampling or rejection draws", {
    unset: "Cauchy, for rejection",
    more: "With parameters alone, they replace that Cauchy law's own.",
    flag: "proposal",
  }),
  parameters: declare(partShape.parameters, { help: "Of the proposal", flag: "set-proposal" }),
  density: declare(partShape.density, { flag: {} }),
});

export const sampleSchema = z.strictObject({
  analysis: z.literal("sample"),
  law: declare(lawSchema, { flat: true }),
  /** For the law "data". */
  data: selectionSchema.optional(),
  method: option(
    choiceOf(samplerTitles).default("inversion"),
    "Method",
    "Inversion suits any law. Collocation is far quicker on a costly one.",
  ),
  function: option(formulaText.default("x"), "Function", "In x. Its mean is estimated."),
  draws: option(z.int().min(100).max(1e10).default(100_000), "Draws", "How many to make"),
  proposal: option(proposalSchema.optional(), "Proposal", "A law, given as `law` is", { group: "Proposal" }),
  nodes: option(z.int().min(2).max(40).default(NODES), "Nodes", "Exact quantiles, for collocation"),
  basis: option(choiceOf(basisTitles).default("normal"), "Basis", "The cheap law that collocation maps"),
  tailProbability: lagrangeShape.tailProbability,
  quantile: option(z.number().gt(0).lt(1).optional(), "Quantile", "Such as 0.99", {
    unset: "None",
    more: "It is found by Robbins and Monro's recursion.",
  }),
  compare: option(z.boolean().default(false), "Compare methods", "Each with its error and its time"),
  sequences: option(
    z.boolean().default(false),
    "Show low-discrepancy sequences",
    "Beside random and congruential points",
  ),
  keptDraws: exporting(
    z.int().min(0).max(1_000_000).default(1000),
    "Draws to keep",
    "For the table Draws, which can be saved",
  ),
  ...levelAndSeed(EXPORT),
});

export type SampleSpec = z.infer<typeof sampleSchema>;
export type LawSpec = SampleSpec["law"];
export type SamplerName = keyof typeof samplerTitles;

/** Values or weights make the law a table, and conflict with any other. `prefix` starts their flags. */
function withTable(law: LawSpec, prefix: string): LawSpec {
  const { name = "table", density, cdf, values, weights } = law;
  if (!values && !weights) return law;
  if (name === "table" && (density ?? cdf) === undefined) return { ...law, name };
  const other = name === "table" ? "a typed law" : `the law "${name}"`;
  misread(
    `${prefix}${values ? "values" : "weights"} makes a table, and cannot be used with ${other}. Give one or the other.`,
  );
}

export const sample: Analysis = {
  name: "sample",
  title: "Sample",
  order: 7,
  summary: "Draw from a named or typed law, or from a column, and estimate an expectation.",
  guide:
    "The histogram should follow the exact law, and the interval should hold the known mean about 19 times in 20. When methods are compared, the best has the least squared standard error times time. Collocation is approximate: its error chart says how many nodes are enough.",
  input: "optional-series",
  options: sampleSchema,
  example: '--law gamma --set shape=5 --set scale=2 --method collocation --function "x^2"',
  fromFlags(spec) {
    const given = spec as Partial<SampleSpec>;
    const [law, proposal] = [
      withTable(given.law ?? {}, "--"),
      given.proposal && withTable(given.proposal, "--proposal-"),
    ];
    if (law.name === "table" && given.data && proposal?.name !== "data")
      misread("A table's --values cannot be used with a file, whose column is a law too. Give one or the other.");
    const isGiven = (law.name ?? law.density ?? law.cdf) !== undefined;
    return {
      ...spec,
      ...(proposal && { proposal }),
      law: isGiven ? law : { ...law, name: spec.data ? "data" : "normal" },
    };
  },
  flagWarnings({ data, law, proposal }: Partial<SampleSpec>) {
    const isUnused = data && law?.name !== "data" && proposal?.name !== "data";
    return warningsFrom({
      [UNUSED]: isUnused && "The file was not used. To draw from its column, leave out --law, --density and --cdf.",
    });
  },
  charts: sampleCharts,
  quantities: quantities(samplerTitles),
};
