import type { Draft } from "../../../core/datasets/records.ts";
import { choicesOf, type Layout } from "../../fields/field.ts";
import type { Scene } from "../../forms/view.ts";

/** Steps that finish in about a second. */
const QUICK_WORK: number = 2e7;
/** Years, to stand for a step that the pilot will choose. */
const TYPICAL_STEP: number = 0.01;
const CONTROLS: Readonly<Record<string, unknown>> = { learnt: true, given: { speed: 1, weights: [1] } };

export function layout({ form }: Scene): Layout {
  const control = form.get("control");
  return {
    scheme: {},
    control: {
      kind: "choice",
      choices: choicesOf({ none: "None", learnt: "Learnt from a pilot", given: "Given" }),
      current: control === true ? "learnt" : control ? "given" : "none",
      choose: (kind: string) => form.set("control", CONTROLS[kind]),
    },
    "control.speed": {},
    "control.weights": { share: 0.5 },
  };
}

export function start(): object {
  return { function: "x" };
}

export function isQuick({ horizon = 0, step = TYPICAL_STEP }: Draft): boolean {
  return Number(horizon) / Number(step) <= QUICK_WORK;
}
