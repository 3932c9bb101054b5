import { lawTitles, type LawSpec } from "../../../core/analyses/sample/definition.ts";
import { lawForms, type LawName } from "../../../core/analyses/sample/law-forms.ts";
import type { DatasetRecord, Draft } from "../../../core/datasets/records.ts";
import { choicesOf, type Layout, type Steering } from "../../fields/field.ts";
import { drop, retyping } from "../../forms/leftovers.ts";
import { freeFields, parameterFields } from "../../forms/parameters.ts";
import type { Scene } from "../../forms/view.ts";

const QUICK_DRAWS: number = 1e6;

/** The laws that a spec gives under a key of their own, and not by name. */
const UNNAMED = { density: "Typed density", cdf: "Typed distribution function", mixture: "Mixture" } as const;
const STARTS: Readonly<Partial<Record<string, object>>> = {
  density: { density: "exp(-x^4)" },
  cdf: { cdf: "1 / (1 + exp(-x))" },
  table: { name: "table", values: [1, 2, 3] },
  mixture: { mixture: [{ name: "normal" }, { name: "normal", parameters: { mean: 4 } }] },
};

/** `picker` adds to the field that chooses the law. A part of a mixture cannot be a mixture itself. */
function lawLayout(scene: Scene, path: string, picker: Steering = {}): Layout {
  const { form, dataset } = scene;
  const law = form.get(path) as LawSpec | undefined;
  const kind = law && (law.name ?? Object.keys(UNNAMED).find((key) => key in law));
  const isOffered = (name: string): boolean =>
    name === "data" ? dataset !== undefined : name !== "mixture" || !path.includes("mixture");
  // A formula that is being retyped is kept as empty text, so that the law keeps its kind.
  const formula = (key: string): Steering => ({
    shown: kind === key,
    choose: (text: string = "") => retyping(form, `${path}.${key}`, `${path}.parameters`)(text),
  });
  const parameters = `${path}.parameters`;
  return {
    [`${path}.name`]: {
      ...picker,
      path,
      current: kind,
      choices: choicesOf({ ...lawTitles, ...UNNAMED }).filter(({ value }) => isOffered(value)),
      choose: (name?: string) => name !== kind && form.set(path, name && (STARTS[name] ?? { name })),
    },
    [`${path}.density`]: formula("density"),
    [`${path}.cdf`]: formula("cdf"),
    [parameters]: Object.hasOwn(lawForms, kind ?? "")
      ? parameterFields(parameters, lawForms[kind as LawName].parameters)
      : freeFields(form, parameters, [`${path}.${kind}`], ["x"]),
    [`${path}.values`]: { shown: kind === "table" },
    [`${path}.weights`]: { shown: kind === "table" },
    [`${path}.mixture`]: {
      shown: kind === "mixture",
      addition: { label: "Add a part", item: { name: "normal" } },
      card: (part, i) => ({
        layout: lawLayout(scene, part, { title: `Part ${i + 1}` }),
        removal: law?.mixture?.length === 1 ? undefined : `Remove part ${i + 1}`,
      }),
    },
    [path]: {},
  };
}

export function layout(scene: Scene): Layout {
  const uses = (...methods: string[]): boolean => methods.includes(scene.form.get("method") as string);
  const collocation = { shown: uses("collocation"), share: 0.5 };
  return {
    ...lawLayout(scene, "law"),
    function: {},
    method: {
      choose(method?: string): void {
        scene.form.set("method", method);
        if (scene.form.get("compare")) return;
        if (!uses("collocation")) drop(scene.form, "nodes", "basis", "tailProbability");
        if (!uses("importance", "rejection", "recycled")) drop(scene.form, "proposal");
      },
    },
    nodes: collocation,
    tailProbability: collocation,
    basis: { ...collocation, share: 1 },
    proposal: {
      shown: uses("importance", "rejection", "recycled"),
      group: undefined,
      card: (path) => ({ layout: lawLayout(scene, path, uses("importance") ? { unset: "Choose one" } : {}) }),
    },
    keptDraws: { share: 1 },
  };
}

export function start(dataset?: DatasetRecord): object {
  return { law: { name: dataset ? "data" : "normal" } };
}

export function isQuick({ draws }: Draft): boolean {
  return Number(draws) <= QUICK_DRAWS;
}
