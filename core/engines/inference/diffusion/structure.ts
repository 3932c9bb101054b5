// What a model's formulas reveal about it. Typed and catalogue models are read alike.
import type { Expression } from "../../../numerics/formula/expression.ts";
import { ColumnFormula, withoutGeneralPowers } from "../../../numerics/kernel/column-formula.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import {
  coefficientsOf,
  holdsFor,
  isClose,
  scaleOf,
  type Coefficient,
} from "../../../models/diffusions/coefficient.ts";
import { genericValues } from "../../../models/diffusions/typed.ts";
import { stationaryLaw, type StationaryLaw } from "../../../models/diffusions/stationary.ts";
import type { Values, FitProblem } from "../fit/search.ts";

/** A parameter that enters the drift only through speed × level, or speed ÷ level, as θ does in κ(θ − x). */
export interface SpeedAndLevel {
  readonly speed: number;
  readonly level: number;
  readonly power: 1 | -1;
}

export interface DiffusionStructure {
  readonly names: readonly string[];
  readonly drift: Coefficient;
  readonly diffusion: Coefficient;
  /** The parameter to which the diffusion is proportional, or −1. */
  readonly scale: number;
  readonly pairs: readonly SpeedAndLevel[];
  /** A formula in the data and the parameters, compiled once for each key. */
  readonly compiled: (key: string, build: () => Expression) => ColumnFormula;
}

/** Each holds a kernel's memory. */
const MOST_COMPILED: number = 12;

/** The drift is then A + speed·(B + C·level^power), with neither B nor C zero. */
function isPair(drift: Coefficient, values: Values, { speed, level, power }: SpeedAndLevel): boolean {
  return holdsFor(drift, values, (x, t) => {
    const at = (k: number, u: number): number => drift.at(values.with(speed, k).with(level, u ** power), x, t);
    const [rest, slope] = [at(0, 1), at(1, 2) - at(1, 1)];
    const own = at(1, 1) - slope - rest;
    return (
      !isClose(slope, 0) &&
      !isClose(own, 0) &&
      isClose(at(0, 2), rest) &&
      isClose(at(2.5, 3.5), rest + 2.5 * (own + 3.5 * slope))
    );
  });
}

function pairsIn(drift: Coefficient, diffusion: Coefficient, values: Values): SpeedAndLevel[] {
  const own = drift.parameters.filter((i) => !diffusion.parameters.includes(i));
  const pairs: SpeedAndLevel[] = [];
  for (const level of own) {
    const speeds = own.filter((speed) => speed !== level && !pairs.some((pair) => pair.level === speed));
    const candidates = speeds.flatMap((speed) => ([1, -1] as const).map((power) => ({ speed, level, power })));
    const found = candidates.find((pair) => isPair(drift, values, pair));
    if (found && !pairs.some(({ speed }) => speed === level)) pairs.push(found);
  }
  return pairs;
}

function read(model: Diffusion): DiffusionStructure {
  const names = model.parameters.map(({ name }) => name);
  const [drift, diffusion] = Object.values(coefficientsOf(model)).map((coefficient) => ({
    ...coefficient,
    expression: withoutGeneralPowers(coefficient.expression),
  }));
  const values = genericValues(names.length);
  const formulas = new Map<string, ColumnFormula>();
  return {
    names,
    drift,
    diffusion,
    scale: scaleOf(model, diffusion),
    pairs: pairsIn(drift, diffusion, values),
    compiled(key: string, build: () => Expression): ColumnFormula {
      const formula = formulas.get(key) ?? new ColumnFormula(build(), names);
      if (formulas.size === MOST_COMPILED && !formulas.has(key)) formulas.clear();
      formulas.set(key, formula);
      return formula;
    },
  };
}

const structures: WeakMap<Diffusion, DiffusionStructure> = new WeakMap();

export function structureOf(model: Diffusion): DiffusionStructure {
  const structure = structures.get(model) ?? read(model);
  structures.set(model, structure);
  return structure;
}

export function isAutonomous({ drift, diffusion }: DiffusionStructure): boolean {
  return !drift.dependsOnTime && !diffusion.dependsOnTime;
}

/** The indices of the parameters that are in the drift and not in the diffusion. */
export function driftOnly({ drift, diffusion }: DiffusionStructure): number[] {
  return drift.parameters.filter((i) => !diffusion.parameters.includes(i));
}

/** The diffusion at the series' mean level, halfway through it. */
export function typicalVolatility({ model, scales }: FitProblem<Diffusion>, values: Values): number {
  return structureOf(model).diffusion.at(values, scales.level, scales.years / 2);
}

/** The stationary law of the model at these values, if it has one. */
export function longRunLaw({ model, scales }: FitProblem<Diffusion>, values: Values): StationaryLaw | undefined {
  const structure = structureOf(model);
  if (!isAutonomous(structure)) return undefined;
  const [drift, diffusion] = [structure.drift, structure.diffusion].map(
    ({ at }) =>
      (x: number): number =>
        at(values, x, 0),
  );
  return stationaryLaw({ drift, diffusion, domain: model.domain }, scales.level, scales.spread);
}
