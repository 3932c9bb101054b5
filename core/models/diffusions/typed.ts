// A drift and a diffusion that a user typed, as a model like those of the catalogue.
import { blaming, DriftlabError } from "../../base/errors.ts";
import { evaluator } from "../../numerics/formula/evaluate.ts";
import { namesIn, type Expression } from "../../numerics/formula/expression.ts";
import { constants } from "../../numerics/formula/functions.ts";
import { checkNames, parseFormula } from "../../numerics/formula/parse.ts";
import { listOf } from "../../base/text.ts";
import type { Diffusion, Model } from "../parts/model.ts";
import type { Parameter } from "../parts/parameters.ts";
import { diffusion as diffusionModel } from "./diffusion.ts";

const MOST_PARAMETERS: number = 12;

/** Nothing says what a typed parameter measures, so it may start from any of the sizes that the series has. */
const GUESSES: readonly string[] = [
  ...["0.5", "1.25", "0", "-1", "2 * pi", "level", "spread", "1 / level", "1 / spread", "1 / spread^2"],
  ...["2 / years", "-2 / years", "years / 2", "level / years", "volatility", "volatility^2", "log(volatility)"],
  ...["volatility / level", "volatility^2 / level", "(volatility / level)^2"],
];

/** Unremarkable values, at which a formula shows its shape. */
export function genericValues(count: number): number[] {
  return Array.from({ length: count }, (_, i) => 0.43 + 0.137 * i);
}

function coefficient(text: string, part: "drift" | "diffusion"): Expression {
  return blaming(`model.${part}`, () => {
    const expression = parseFormula(text);
    const names = [...namesIn(expression)];
    const known = names.filter((name) => name !== "X");
    checkNames(expression, ["x", ...known]);
    return expression;
  });
}

export function typedModel(texts: Pick<Diffusion, "drift" | "diffusion">): Diffusion {
  const [drift, diffusion] = [coefficient(texts.drift, "drift"), coefficient(texts.diffusion, "diffusion")];
  const names = [...namesIn(drift, diffusion)].filter((name) => name !== "x" && name !== "t" && !constants.has(name));
  if (names.length > MOST_PARAMETERS) {
    const message = `The model has ${names.length} parameters: ${listOf(names, "and", 20)}. Use at most ${MOST_PARAMETERS}.`;
    throw new DriftlabError("bad-model", message, { field: "model.drift" });
  }
  const values = genericValues(names.length);
  const [driftAt, diffusionAt] = [drift, diffusion].map((part) => {
    const evaluate = evaluator(part, [...names, "x", "t"]);
    return (x: number): number => evaluate([...values, x, 0.3]);
  });
  const isDefinedAt = (x: number): boolean => diffusionAt(x) > 0 && Number.isFinite(driftAt(x));
  const hasSlope = (slope: number): boolean =>
    [0.2, 0.9, 7].every((x) => Math.abs(driftAt(x + 1) - driftAt(x) - slope) < 1e-9);
  const parameterOf = (name: string, i: number): Parameter => {
    const parts = Object.entries({ drift, diffusion }).filter(([, part]) => namesIn(part).has(name));
    const meaning = `In the ${listOf(parts.map(([part]) => part))}`;
    return { name, meaning, range: "real", example: values[i], guesses: GUESSES };
  };
  return diffusionModel({
    name: "typed",
    title: "Typed model",
    use: "Any drift and diffusion in x and the time t.",
    drift: texts.drift,
    diffusion: texts.diffusion,
    parameters: names.map(parameterOf),
    domain: isDefinedAt(1e-9) && !isDefinedAt(-1e-9) ? "positive" : "real",
    exampleStart: 1,
    speed: names.find((_, i) => hasSlope(-values[i])),
  });
}

export function isTyped(model: Model): model is Diffusion & { name: "typed" } {
  return model.name === "typed";
}
