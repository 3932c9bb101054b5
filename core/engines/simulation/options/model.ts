// A model to simulate, as a spec gives it.
import { z } from "zod";
import { readOneOrMany, readAssignment } from "../../../base/flag-text.ts";
import { byName, choiceOf, declarations, declare, formulaText, option, variableName } from "../../../base/options.ts";
import { modelsWith, titlesOf } from "../../../models/catalogue.ts";
import { dynamicsTitles, kernelSchema, surfaceSchema } from "../../../models/surface/spec.ts";
import { shocksSchema, volatilitySchema } from "../../../models/volatility/options.ts";

const MOST_VARIABLES: number = 100;

const oneOrMany = z.union([z.number(), z.array(z.number()).min(1).max(MOST_VARIABLES)]);

const correlationSchema = z.union([z.number(), z.array(z.array(z.number()))]);

function readParameter(text: string, earlier?: object): object {
  const [name, value] = readAssignment(text);
  return { ...earlier, [name]: readOneOrMany(value) };
}

const equationShape = {
  name: option(z.string().optional(), "Model", "By name, unless it is typed or fitted", {
    kind: "choice",
    choices: titlesOf(modelsWith("dynamics")),
    flag: { name: "model", conflicts: ["drift", "fitted"] },
  }),
  drift: option(formulaText.optional(), "Drift", "A typed model's mean change per year", {
    flag: { conflicts: ["fitted"] },
  }),
  diffusion: option(
    formulaText.optional(),
    "Diffusion",
    "In the variables and the time t. Any other name becomes a parameter.",
    {
      flag: { conflicts: ["fitted"] },
    },
  ),
  volatility: declare(volatilitySchema, { flag: { conflicts: ["fitted"] } }),
  shocks: declare(shocksSchema, { flag: { conflicts: ["fitted"] } }),
  /** Whether it was fitted to a series' logarithms. */
  logged: z.boolean().optional(),
};

const variableSchema = z.strictObject({
  variable: option(variableName, "Name", "In formulas"),
  ...equationShape,
  name: declare(equationShape.name, { title: "Follows", help: "Its own equation" }),
  x0: option(z.number(), "Start value", "At time 0"),
  parameters: option(byName(z.number()).optional(), "Parameters", "Of its equation"),
  /** Whether `riskNeutral` replaces its drift. */
  asset: z.boolean().optional(),
});

const partsSchema = z.strictObject({
  ...equationShape,
  x0: option(oneOrMany.optional(), "Start value", "At time 0", {
    kind: "numbers",
    more: "A basket has one for each asset.",
  }),
  parameters: option(byName(oneOrMany).optional(), "Parameters", "Of the model", {
    flag: { name: "set", read: readParameter },
    more: "A basket takes one for all, or one for each asset, as in `--set sigma=0.2,0.3`. In a system, `--set WTI.theta=80` changes one variable's.",
  }),
  weights: option(z.array(z.number()).optional(), "Weights", "Of the assets in a basket", {
    unset: "Equal, summing to 1",
  }),
  variables: option(
    z.array(variableSchema).min(1).max(MOST_VARIABLES).optional(),
    "Variables",
    "A system of equations",
  ),
  correlation: option(
    correlationSchema.optional(),
    "Correlation",
    "One number for every pair, or the matrix with a row on each line",
    {
      kind: "matrix",
      more: "In a flag, put `;` between the rows.",
      unset: "0",
    },
  ),
  surface: option(surfaceSchema.optional(), "Surface", "A calibration's, taken whole from its result", { whole: true }),
  kernel: option(kernelSchema.optional(), "Kernel", "That calibration's", { whole: true }),
  dynamics: option(
    choiceOf(dynamicsTitles).optional(),
    "Dynamics",
    "The first four price vanillas alike, and differ on paths. A calibrated model brings its own forwards and discounts.",
    {
      unset: "dupire, or kernel under the Lagrange map",
    },
  ),
});

export const modelSchema = option(partsSchema, "Fitted model", "From the JSON result of an analysis that fits one", {
  kind: "model",
  flag: { name: "fitted", value: "result" },
  flat: true,
});

/** For an analysis that takes no calibrated model, and so has no flag for its dynamics. */
export const uncalibratedModelSchema = declare(
  partsSchema.extend({ dynamics: declare(partsSchema.shape.dynamics, { flag: false }) }),
  { ...declarations.get(modelSchema) },
);

export type ModelSpec = z.infer<typeof modelSchema>;
export type VariableSpec = z.infer<typeof variableSchema>;
