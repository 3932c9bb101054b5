// One contract under three dynamics that price every vanilla alike. The spread of its values is the model risk.
import type { Context } from "../../base/context.ts";
import type { Row } from "../../base/result.ts";
import { dynamicsTitles, type DynamicsName } from "../../models/surface/spec.ts";
import type { SimulateSpec } from "./options/spec.ts";
import { answerOf } from "./reduction/answer.ts";
import { planOf } from "./run/plan.ts";

export const RIVAL_DYNAMICS: readonly DynamicsName[] = ["dupire", "bass", "local-stochastic"];

export function dynamicsLabel(dynamics: DynamicsName): string {
  return dynamicsTitles[dynamics].replace(/^./, (letter) => letter.toUpperCase());
}

/** Bates's variance was fitted beside its jumps, so it is no start for a model that has none. */
function stochasticParameters({ model }: SimulateSpec): SimulateSpec["model"]["parameters"] {
  return model.dynamics === "bates" ? undefined : model.parameters;
}

/** Each runs on its default steps, with no check of their bias. */
export async function underEachDynamics(spec: SimulateSpec, paths: number, context: Context): Promise<Row[]> {
  const rows: Row[] = [];
  for (const dynamics of RIVAL_DYNAMICS) {
    const plain = { sweep: undefined, targetError: undefined, substeps: undefined, greeks: [] };
    const parameters = dynamics === "local-stochastic" ? stochasticParameters(spec) : undefined;
    const plan = planOf({ ...spec, ...plain, model: { ...spec.model, dynamics, parameters } });
    const message = `Valuing under ${dynamicsTitles[dynamics]}`;
    const quiet = { ...context, progress: (): void => context.progress({ fraction: rows.length / 3, message }) };
    const [{ value, stdError, low, high }] = (await answerOf(plan, paths, quiet)).estimates;
    rows.push({ dynamics: dynamicsLabel(dynamics), value, stdError, low, high });
  }
  return rows;
}
