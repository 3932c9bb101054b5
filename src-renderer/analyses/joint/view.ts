import { exchangeRate, type JointSpec } from "../../../core/analyses/joint/definition.ts";
import { choicesOf, type Layout } from "../../fields/field.ts";
import { chosenColumns, filesLayout } from "../../forms/series.ts";
import type { Scene } from "../../forms/view.ts";

/** What referred to a column goes with it. */
function dropLostColumns(scene: Scene): void {
  const chosen = chosenColumns(scene);
  for (const option of ["series", "pair"]) {
    const items = (scene.form.get(option) ?? []) as (string | { column: string })[];
    const kept = items.filter((item) => chosen.includes(typeof item === "string" ? item : item.column));
    scene.form.set(option, kept.length > 0 ? kept : undefined);
  }
}

export function layout(scene: Scene): Layout {
  const [chosen, apart] = [chosenColumns(scene), (scene.form.get("series") ?? []) as JointSpec["series"]];
  return {
    ...filesLayout(scene, () => dropLostColumns(scene)),
    model: {},
    series: {
      card: (path, i) => ({
        layout: { [`${path}.model`]: { title: `Model of ${apart[i].column}` }, [`${path}.independent`]: {} },
        removal: "Treat it as the others",
      }),
      kind: "choice",
      current: "",
      choices: choicesOf(chosen.filter((name) => !apart.some(({ column }) => column === name))),
      choose: (column: string) => scene.form.set("series", [...apart, exchangeRate(column)]),
    },
    window: {},
    explained: {},
    pair: { choices: choicesOf(chosen) },
    level: {},
    seed: {},
  };
}
