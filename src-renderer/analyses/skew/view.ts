import type { Draft } from "../../../core/datasets/records.ts";
import type { Summary } from "../../../core/datasets/summary.ts";
import type { Layout } from "../../fields/field.ts";
import type { Scene } from "../../forms/view.ts";

/** Observations times bootstrap series that finish in a few seconds. */
const QUICK_WORK: number = 5e6;
const TYPED: string = "typed";

export function layout({ form }: Scene): Layout {
  const wall = form.get("walls") === false ? { unset: "None" } : {};
  const current = form.get("diffusion") === undefined ? (form.get("volatility") ?? "constant") : TYPED;
  return {
    threshold: {},
    lower: wall,
    upper: wall,
    walls: {},
    volatility: {
      current,
      moreChoices: [{ value: TYPED, label: "A formula in the level" }],
      choose(chosen: string): void {
        if (chosen === current) return;
        form.set("volatility", [TYPED, "constant"].includes(chosen) ? undefined : chosen);
        form.set("diffusion", chosen === TYPED ? "sigma * sqrt(x)" : undefined);
        form.set("sigma", undefined);
      },
    },
    // A formula that is being retyped is kept as empty text, so that its field stays.
    diffusion: { shown: current === TYPED, choose: (text: string = "") => form.set("diffusion", text) },
    sigma: { shown: current === "constant" },
    method: {},
    level: {},
    seed: {},
  };
}

export function isQuick({ replicates }: Draft, summary?: Summary): boolean {
  return summary?.kind === "series" && summary.rows * Number(replicates) <= QUICK_WORK;
}
