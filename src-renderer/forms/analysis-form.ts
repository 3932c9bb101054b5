// What the page makes of an analysis's definition, and of its view where it has one.
import { optionsOf } from "../../core/base/options.ts";
import type { DatasetRecord, Draft } from "../../core/datasets/records.ts";
import type { Summary } from "../../core/datasets/summary.ts";
import type { Analysis, Inputs } from "../../core/presentation/analysis.ts";
import { arrange, type Field, type Layout } from "../fields/field.ts";
import { isWithin } from "../fields/form.ts";
import { exampleModel, modelLayout } from "./models.ts";
import { filesLayout, hasSeveralSeries, seriesLayout, severalSeriesStart } from "./series.ts";
import type { Scene, View } from "./view.ts";

export interface AnalysisForm {
  /** Whether it is worth offering on a dataset, or on none. `all` are the workspace's datasets. */
  suits(dataset: DatasetRecord | undefined, all: readonly DatasetRecord[]): boolean;
  start(dataset?: DatasetRecord, all?: readonly DatasetRecord[]): Draft;
  fields(scene: Scene): Field[];
  /** Whether it reruns by itself as its options change. */
  isQuick(spec: Draft, summary?: Summary): boolean;
}

/** The longest series that reruns by itself, where the view has no rule. */
const QUICK_ROWS: number = 30_000;

const DATASET_KINDS: Readonly<Record<keyof Inputs, readonly (Summary["kind"] | undefined)[]>> = {
  series: ["series"],
  options: ["options"],
  none: [undefined],
  "optional-series": [undefined, "series"],
  "several-series": ["series"],
};

export function formOf({ name, input, options: schema }: Analysis, view: View = {}): AnalysisForm {
  const options = optionsOf(schema);
  const models = options.filter(({ kind }) => kind === "model").map(({ path }) => path);
  const defaults = Object.fromEntries(options.map((option) => [option.path, option.default]));
  const isSeveral = input === "several-series";
  return {
    suits: (dataset, all) =>
      DATASET_KINDS[input].includes(dataset?.summary.kind) && (!isSeveral || hasSeveralSeries(dataset, all)),
    start: (dataset, all = []) => ({
      analysis: name,
      ...(isSeveral && severalSeriesStart(dataset, all)),
      ...Object.fromEntries(models.map((path) => [path, exampleModel()])),
      ...view.start?.(dataset),
    }),
    fields(scene: Scene): Field[] {
      const layouts = [
        isSeveral ? filesLayout(scene) : {},
        seriesLayout(scene),
        ...models.map((path) => modelLayout(scene, path)),
        view.layout?.(scene),
      ];
      const offered = options.filter(({ path }) => scene.dataset ?? !isWithin(path, "data"));
      const fields = arrange(offered, Object.assign({}, ...layouts) as Layout, scene.form);
      // The data's folds follow the analysis's own.
      const isLast = ({ key, group }: Field): number => Number(group !== undefined && isWithin(key, "data"));
      return fields.sort((a, b) => isLast(a) - isLast(b));
    },
    isQuick: (spec, summary) =>
      view.isQuick?.({ ...defaults, ...spec }, summary) ?? (summary?.kind !== "series" || summary.rows <= QUICK_ROWS),
  };
}
