import type { DatasetRecord } from "../../../core/datasets/records.ts";
import type { AnalysisView } from "../../forms/view.ts";
import JointOptions from "./JointOptions.vue";

/** A file with more columns than this starts from its first two, since a wide file's columns seldom share their dates. */
const MOST_AT_FIRST: number = 6;

function columnsOf(dataset?: DatasetRecord): string[] {
  return dataset?.summary.kind === "series" ? dataset.summary.columns.map(({ name }) => name) : [];
}

function partnerOf(dataset: DatasetRecord | undefined, all: readonly DatasetRecord[]): DatasetRecord | undefined {
  return all.findLast(({ id, summary }) => id !== dataset?.id && summary.kind === "series");
}

export const jointView: AnalysisView = {
  name: "joint",
  options: JointOptions,
  suits: (dataset, all) => columnsOf(dataset).length > 1 || partnerOf(dataset, all) !== undefined,
  start(dataset, all = []) {
    const names = columnsOf(dataset);
    const partner = names.length > 1 ? undefined : partnerOf(dataset, all);
    const others = partner?.summary.kind === "series" && {
      others: [{ datasetId: partner.id, columns: [partner.summary.defaultColumn] }],
    };
    return {
      analysis: "joint",
      data: { columns: names.length > MOST_AT_FIRST ? names.slice(0, 2) : names },
      ...others,
    };
  },
  isQuick: (_, summary) => summary?.kind === "series" && summary.rows <= 30_000,
};
