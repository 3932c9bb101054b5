import { expiryLabel } from "../../../core/analyses/calibrate/smiles.ts";
import type { OptionsSummary } from "../../../core/datasets/summary.ts";
import type { Exclusion } from "../../../core/engines/calibration/options/spec.ts";
import { fixable, type ModelName } from "../../../core/engines/calibration/options/models.ts";
import { kernelParameters, kernelSchema, type KernelName } from "../../../core/models/surface/spec.ts";
import type { Layout, Steering } from "../../fields/field.ts";
import { drop } from "../../forms/leftovers.ts";
import { parameterFields } from "../../forms/parameters.ts";
import type { Scene } from "../../forms/view.ts";

function tagOf({ root, expiry, strike }: Exclusion): string {
  return expiryLabel({ root: root ?? null, expiry }) + (strike === undefined ? "" : ` at ${strike}`);
}

/** Other chains in the workspace, which may hold further expiries. */
function othersField({ form, dataset, workspace }: Scene): Steering {
  const chosen = (form.get("others") ?? []) as { datasetId: number }[];
  const chains = workspace.datasets.filter(({ id, summary }) => id !== dataset?.id && summary.kind === "options");
  const free = chains.filter(({ id }) => !chosen.some(({ datasetId }) => datasetId === id));
  const nameOf = (i: number): string =>
    chains.find(({ id }) => id === chosen[i].datasetId)?.name ?? "a deleted dataset";
  return {
    shown: chains.length > 0,
    card: (_, i) => ({ removal: `Remove ${nameOf(i)}` }),
    title: "Add the quotes of",
    help: "Further expiries, or further days",
    kind: "choice",
    current: "",
    choices: free.map(({ id, name }) => ({ value: String(id), label: name })),
    choose: (id: string) => form.set("others", [...chosen, { datasetId: Number(id) }]),
  };
}

export function layout(scene: Scene): Layout {
  const { form, dataset } = scene;
  const { valuationDate, spot, firstExpiry, byDelta = false } = (dataset?.summary ?? {}) as Partial<OptionsSummary>;
  const kernel = (form.get("kernel.name") ?? kernelSchema.parse({}).name) as KernelName;
  const lagrange = { shown: form.get("map") === "lagrange" };
  const model = (form.get("model") ?? "collocation") as ModelName;
  const collocation = { shown: model === "collocation" };
  return {
    model: {
      choose(chosen?: ModelName): void {
        form.set("model", chosen);
        form.set("fixed", undefined);
        if ((chosen ?? "collocation") !== "collocation")
          drop(form, "map", "smoothing", "nodes", "tailProbability", "kernel");
      },
    },
    fixed:
      model === "collocation"
        ? { shown: false, parts: [] }
        : parameterFields("fixed", fixable[model], ({ unset = "Fitted" }) => ({ unset })),
    valuationDate: { shown: typeof firstExpiry !== "number", unset: valuationDate ?? "YYYY-MM-DD", share: 0.5 },
    spot: { unset: String(spot ?? "From the forwards") },
    expiry: { shown: firstExpiry === null, unset: "YYYY-MM-DD", share: 0.5 },
    smoothing: { ...collocation, slider: 0.05 },
    map: {
      ...collocation,
      choose(map?: string): void {
        form.set("map", map);
        if (map !== "lagrange") drop(form, "nodes", "tailProbability");
      },
    },
    nodes: lagrange,
    tailProbability: lagrange,
    compare: {},
    modelRisk: {},
    eachDay: {},
    reprice: {
      choose(dynamics?: string): void {
        form.set("reprice", dynamics);
        if (dynamics === undefined && !form.get("modelRisk")) drop(form, "paths");
      },
    },
    exclude: { tags: ((form.get("exclude") ?? []) as Exclusion[]).map(tagOf) },
    others: othersField(scene),
    underlying: {},
    deltaConvention: { shown: byDelta },
    atmConvention: { shown: byDelta },
    "kernel.name": { ...collocation, choose: (name: string) => form.set("kernel", { name }) },
    "kernel.parameters": parameterFields("kernel.parameters", kernelParameters[kernel] ?? []),
    paths: { share: 1 },
  };
}
