import { stationaryLaw, type StationaryLaw } from "../../../models/diffusions/stationary.ts";
import type { Setting } from "../fit/coordinates.ts";
import { isAutonomous, structureOf, type Values } from "./structure.ts";

/** The stationary law of the model at these values, if it has one. */
export function longRunLaw({ model, scales }: Setting, values: Values): StationaryLaw | undefined {
  const structure = structureOf(model);
  if (!isAutonomous(structure)) return undefined;
  const [drift, diffusion] = [structure.drift, structure.diffusion].map(
    ({ at }) =>
      (x: number): number =>
        at(values, x, 0),
  );
  return stationaryLaw({ drift, diffusion, domain: model.domain }, scales.level, scales.spread);
}
