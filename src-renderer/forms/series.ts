// The fields that choose observations, from one series or from several.
import type { DatasetRecord } from "../../core/datasets/records.ts";
import { choicesOf, type Layout, type Steering } from "../fields/field.ts";
import type { Scene } from "./view.ts";

interface Other {
  readonly datasetId: number;
  readonly columns?: string[];
}

/** A file with more columns than this starts from its first two, since a wide file's columns seldom share their dates. */
const MOST_AT_FIRST: number = 6;

function columnsOf(dataset?: DatasetRecord): string[] {
  return dataset?.summary.kind === "series" ? dataset.summary.columns.map(({ name }) => name) : [];
}

/** Each other series in the workspace, by its default column. */
function partnersOf(dataset: DatasetRecord | undefined, all: readonly DatasetRecord[]): Other[] {
  return all.flatMap(({ id, summary }) =>
    id !== dataset?.id && summary.kind === "series" ? [{ datasetId: id, columns: [summary.defaultColumn] }] : [],
  );
}

export function hasSeveralSeries(dataset: DatasetRecord | undefined, all: readonly DatasetRecord[]): boolean {
  return columnsOf(dataset).length > 1 || partnersOf(dataset, all).length > 0;
}

export function severalSeriesStart(dataset: DatasetRecord | undefined, all: readonly DatasetRecord[]): object {
  const names = columnsOf(dataset);
  return {
    data: { columns: names.length > MOST_AT_FIRST ? names.slice(0, 2) : names },
    ...(names.length === 1 && { others: partnersOf(dataset, all).slice(-1) }),
  };
}

function othersOf({ form, workspace }: Scene): (Other & { file?: DatasetRecord })[] {
  const others = (form.get("others") ?? []) as Other[];
  return others.map((other) => ({ ...other, file: workspace.datasets.find(({ id }) => id === other.datasetId) }));
}

/** Those of every file. */
export function chosenColumns(scene: Scene): string[] {
  const own = { columns: scene.form.get("data.columns") as string[] | undefined, file: scene.dataset };
  return [own, ...othersOf(scene)].flatMap(({ columns, file }) => columns ?? columnsOf(file));
}

/** `changed` follows each change to the columns chosen. */
export function filesLayout(scene: Scene, changed?: () => void): Layout {
  const { form, dataset, workspace } = scene;
  const [others, partners] = [othersOf(scene), partnersOf(dataset, workspace.datasets)];
  const set = (path: string, value: unknown): void => {
    form.set(path, value);
    changed?.();
  };
  const columnsField = (path: string, file?: DatasetRecord): Steering => ({
    choices: choicesOf(columnsOf(file)),
    choose: (columns: unknown) => set(path, columns),
  });
  return {
    "data.columns": columnsField("data.columns", dataset),
    others: {
      card: (path, i) => ({
        layout: {
          [`${path}.columns`]: {
            title: `Columns of ${others[i].file?.name ?? "a deleted dataset"}`,
            ...columnsField(`${path}.columns`, others[i].file),
          },
        },
        removal: "Remove this dataset",
      }),
      removed: changed,
      title: "Add another dataset",
      kind: "choice",
      current: "",
      choices: workspace.datasets
        .filter(({ id }) => partners.some(({ datasetId }) => datasetId === id))
        .map(({ id, name }) => ({ value: String(id), label: name })),
      choose: (id: string) =>
        set("others", [
          ...((form.get("others") ?? []) as Other[]),
          partners.find(({ datasetId }) => datasetId === Number(id)),
        ]),
    },
  };
}

export function seriesLayout({ dataset }: Scene): Layout {
  if (dataset?.summary.kind !== "series") return {};
  const { defaultColumn, first, last } = dataset.summary;
  const choices = choicesOf(columnsOf(dataset));
  const operand = { choices, shown: choices.length > 1, share: 0.5 };
  return {
    "data.column": { choices, default: defaultColumn },
    "data.from": { unset: String(first ?? "first row").slice(0, 10), share: 0.5 },
    "data.to": { unset: String(last ?? "last row").slice(0, 10), share: 0.5 },
    "data.returns": {},
    "data.minus": operand,
    "data.over": operand,
    "data.scale": {},
    "data.shift": {},
    "data.log": {},
  };
}
