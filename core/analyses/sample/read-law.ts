// From a law's spec to the law, and to its name.
import { blaming, refuse } from "../../base/errors.ts";
import { numberToLatex, toLatex } from "../../numerics/formula/latex.ts";
import { parseFormula } from "../../numerics/formula/parse.ts";
import { formulaIn } from "../../numerics/formula/typed.ts";
import { didYouMean, listOf, quoted } from "../../base/text.ts";
import { discrete, mixed, truncated, type Distribution } from "./law.ts";
import { namedLaws } from "./named-laws.ts";
import { examplesOf } from "../../models/parts/parameters.ts";
import { otherLawTitles, type LawSpec, type SampleSpec } from "./definition.ts";
import { lawForms, type LawName } from "./law-forms.ts";
import { lawOfCdf, lawOfDensity } from "./typed-laws.ts";

/** A count's table of masses, and the sum behind a non-central χ², grow as the root of these. */
const GREATEST: Readonly<Record<string, number>> = { trials: 1e8, noncentrality: 1e6, shape: 1e9, degrees: 1e9 };

function refuseLaw(field: string, message: string): never {
  refuse(field, message, "bad-law");
}

/** What a parameter must be, if it is not. */
function flawOf(law: LawName, name: string, values: Readonly<Record<string, number>>): string | undefined {
  const value = values[name];
  const greatest = law === "poisson" ? 1e8 : (GREATEST[name] ?? Infinity);
  if (value > greatest) return `at most ${greatest}`;
  if (name === "to") return value > values.from ? undefined : 'above "from"';
  if (name === "probability") return value >= 0 && value <= 1 ? undefined : "from 0 to 1";
  if (name === "trials") return Number.isInteger(value) && value > 0 ? undefined : "a whole number above 0";
  if (name === "noncentrality") return value >= 0 ? undefined : "at least 0";
  const isFree = lawForms[law].parameters.some((each) => each.name === name && each.range === "real");
  return isFree || value > 0 ? undefined : "above 0";
}

export function lawParameters(law: LawName, { parameters }: LawSpec): Record<string, number> {
  return { ...examplesOf(lawForms[law].parameters), ...parameters };
}

function namedLaw(law: LawName, spec: LawSpec, field: string): Distribution {
  const [values, known] = [lawParameters(law, spec), lawForms[law].parameters.map(({ name }) => name)];
  for (const name of Object.keys(values)) {
    const place = `${field}.parameters.${name}`;
    if (!known.includes(name))
      refuseLaw(
        place,
        `This law has no parameter ${quoted(name)}.${didYouMean(name, known)} It takes ${listOf(known)}.`,
      );
    const flaw = flawOf(law, name, values);
    if (flaw !== undefined) refuseLaw(place, `${quoted(name)} is ${values[name]}, but it must be ${flaw}.`);
  }
  return namedLaws[law](values);
}

function wholeLaw(spec: LawSpec, field: string, column?: Float64Array): Distribution {
  const { name, values, weights, mixture } = spec;
  if (mixture)
    return mixed(
      mixture.map((part, i) => lawOf(part, `${field}.mixture.${i}`, column)),
      mixture.map(({ weight }) => weight),
    );
  if (name === "data") {
    if (!column) refuseLaw(`${field}.name`, 'The law "data" needs a series. Give a file, or start from a dataset.');
    return discrete(Array.from(column, (value) => [value, 1]));
  }
  if (name !== undefined && name !== "table") return namedLaw(name, spec, field);
  if (!values) refuseLaw(`${field}.values`, 'A table needs its "values". Give them as a list.');
  if (weights && (weights.length !== values.length || !weights.some(Boolean)))
    refuseLaw(`${field}.weights`, `Give one weight for each of the ${values.length} values, not all of them zero.`);
  return discrete(values.map((value, i) => [value, weights?.[i] ?? 1]));
}

export function lawOf(spec: LawSpec, field: string, column?: Float64Array): Distribution {
  const { name, density, cdf, mixture, lower = -Infinity, upper = Infinity } = spec;
  const forms = [name, density, cdf, mixture].filter((part) => part !== undefined).length;
  if (forms === 0 && field === "proposal")
    refuseLaw(field, 'The default proposal takes only a location and a scale. Name the proposal, such as "cauchy".');
  if (forms !== 1) refuseLaw(field, 'A law takes just one of "name", "density", "cdf" and "mixture". Give one.');
  if (lower >= upper) refuseLaw(`${field}.lower`, `"lower" is ${lower}, but it must be under "upper", ${upper}.`);
  const text = density ?? cdf;
  if (text !== undefined) {
    const place = `${field}.${density === undefined ? "cdf" : "density"}`;
    const expression = formulaIn(place, text, ["x"], new Map(Object.entries(spec.parameters ?? {})));
    return blaming(place, () => (density === undefined ? lawOfCdf : lawOfDensity)(expression, lower, upper));
  }
  const whole = wholeLaw(spec, field, column);
  if (lower <= whole.low && upper >= whole.high) return whole;
  const message = 'The law has almost no mass between "lower" and "upper". Widen them, or type the density there.';
  return (
    truncated(whole, lower, upper) ?? refuseLaw(`${field}.${spec.lower === undefined ? "upper" : "lower"}`, message)
  );
}

/** A proposal that has only parameters is the Cauchy law that rejection takes by default. */
export function isDefaultProposal({ name, density, cdf, mixture, values, weights, lower, upper }: LawSpec): boolean {
  return [name, density, cdf, mixture, values, weights, lower, upper].every((part) => part === undefined);
}

/** Those of its parameters that Cauchy's law can take. */
export function defaultProposalParameters({ proposal }: SampleSpec): Record<string, number> {
  const given = Object.entries(proposal?.parameters ?? {});
  return Object.fromEntries(given.filter(([name, value]) => name === "location" || (name === "scale" && value > 0)));
}

export function lawTitle({ name, mixture }: LawSpec): string {
  if (name === undefined) return mixture ? "a mixture" : "a typed law";
  return name === "table" || name === "data"
    ? `a ${otherLawTitles[name].toLowerCase()}`
    : `the ${lawForms[name].title.replace(/^(?!Student|Cauchy|Poisson)./, (letter) => letter.toLowerCase())} law`;
}

export function lawLatex(spec: LawSpec): string {
  const { name, density, cdf, mixture, lower, upper } = spec;
  const ends = [
    lower === undefined ? "-\\infty" : numberToLatex(lower),
    upper === undefined ? "\\infty" : numberToLatex(upper),
  ];
  const range = (lower ?? upper) === undefined ? "" : `\\text{ on }[${ends.join(", ")}]`;
  if (mixture) return mixture.map((part) => `${numberToLatex(part.weight)}\\,(${lawLatex(part)})`).join(" + ") + range;
  if (name === undefined)
    return `${density === undefined ? "F(x) =" : "p(x) \\propto"} ${toLatex(parseFormula(density ?? cdf ?? ""))}${range}`;
  if (name === "table" || name === "data") return `\\text{${otherLawTitles[name]}}${range}`;
  const values = Object.entries(lawParameters(name, spec)).map(
    ([key, value]) => `\\text{${key} }${numberToLatex(value)}`,
  );
  return `\\text{${lawForms[name].title.replace("χ²", "}\\chi^2\\text{")}}(${values.join(",\\ ")})${range}`;
}
