// Inputs whose size suggests that they were typed in the wrong unit.
import { warningsFrom, type Warning } from "../../../base/result.ts";
import { literalValue, type Expression } from "../../../numerics/formula/expression.ts";
import { factorOut } from "../../../numerics/formula/shape.ts";
import { sum } from "../../../numerics/math/statistics.ts";
import type { Parameter } from "../../../models/parts/parameters.ts";
import { formatNumber, formatPercent, listOf } from "../../../base/text.ts";
import { optionLegs } from "../run/closed-forms.ts";
import { pathCallsIn, startOf } from "../contracts/contract.ts";
import type { Variant } from "../run/plan.ts";
import type { Variable } from "../system/system.ts";

/** A level under this share of a price's start is more likely a share of it. */
const TINY_LEVEL: number = 0.04;
const LONGEST_HORIZON: number = 100;

/** Only proportional drifts and volatilities have a natural size. */
function isPrice({ model }: Variable): boolean {
  return model?.parameters.some(({ decimal }) => decimal) ?? false;
}

function percentMessage({ spec, system }: Variant): string | undefined {
  const sizes = (kind: Parameter["decimal"]): number[] =>
    system.variables.flatMap(({ model, parameters }) =>
      (model?.parameters ?? []).flatMap(({ name, decimal }) => (decimal === kind ? [parameters[name]] : [])),
    );
  const candidates: [string, number[], number][] = [
    ["rate", [spec.rate], 0.75],
    ["dividend yield", [spec.dividendYield], 0.75],
    ["drift", spec.riskNeutral ? [] : sizes("drift"), 1],
    ["volatility", sizes("volatility"), 4],
    ["variance", sizes("variance"), 4],
  ];
  const suspects = candidates.flatMap(([label, values, limit]) => {
    const value = values.find((each) => Math.abs(each) >= limit);
    return value === undefined ? [] : [{ label, value }];
  });
  if (suspects.length === 0) return undefined;
  const [{ value }] = suspects;
  const verb = suspects.length > 1 ? "look like percentages" : "looks like a percentage";
  return `The ${listOf(suspects.map(({ label }) => label))} ${verb}: ${value} means ${formatPercent(value, 6)}. Give decimals, such as ${formatNumber(value / 100)} for ${value}%.`;
}

/** A strike or a barrier near 1, or near 100, beside a price that starts far above it. */
function shareMessage({ spec, system, contract }: Variant): string | undefined {
  if (!system.calibration && !system.variables.some(isPrice)) return undefined;
  const legs = optionLegs(contract.plain);
  const [strike, underlying] = [true, false].map((isFixed) => legs.find(({ kind }) => (kind === "number") === isFixed));
  const today = (own?: Expression): number => (own && pathCallsIn(own).length === 0 ? startOf(own, system) : NaN);
  const levels = [
    { label: "barrier", level: spec.barrier?.level ?? NaN, start: today(contract.watched) },
    { label: "strike", level: literalValue(strike), start: today(underlying) },
  ];
  const isShare = (level: number): boolean => [1, 100].some((whole) => level >= 0.3 * whole && level <= 2 * whole);
  const odd = levels.find(({ level, start }) => isShare(level) && level < TINY_LEVEL * start);
  return (
    odd &&
    `The ${odd.label} is ${formatNumber(odd.level)}, beside a start of ${formatNumber(odd.start)}. It is a level and not a share: give it in the price's own units, and any weights as decimals.`
  );
}

/** A drift in proportion to a large price, beside a small constant diffusion. */
function diffusionMessage({ system: { variables } }: Variant): string | undefined {
  const odd = variables.find(({ name, x0, drift, diffusion, written }) => {
    const sigma = literalValue(diffusion);
    const grows = factorOut(drift, name).power === 1 && factorOut(written.drift, name).power === 1;
    return grows && sigma > 0 && sigma < 1.5 && sigma < 0.01 * x0 && x0 >= 10;
  });
  return (
    odd &&
    `The diffusion of ${odd.name} is ${formatNumber(literalValue(odd.diffusion))} in its own units, beside a start of ${formatNumber(odd.x0)}. For a volatility of ${formatPercent(literalValue(odd.diffusion))}, multiply it by ${odd.name}.`
  );
}

export function unitWarnings(variant: Variant): Warning[] {
  const { spec, system } = variant;
  const inPercent = Math.abs(sum(spec.model.weights ?? []) - 100) < 1e-9;
  return warningsFrom({
    "looks-like-percent":
      percentMessage(variant) ??
      (inPercent && "The weights add up to 100, and look like percentages. Give decimals, such as 0.6 for 60%."),
    "looks-like-share": shareMessage(variant),
    "looks-like-days":
      spec.horizon > LONGEST_HORIZON &&
      system.variables.some((variable) => isPrice(variable) && variable.model?.speed === undefined) &&
      `The horizon is ${formatNumber(spec.horizon)} years, and looks like days. Give years, such as ${formatNumber(spec.horizon / 365, 4)}.`,
    "looks-like-volatility": diffusionMessage(variant),
  });
}
