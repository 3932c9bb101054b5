import type { AnalysisView } from "../view.ts";
import JointOptions from "./JointOptions.vue";

/** A file with more columns than this starts from its first two, since a wide file's columns seldom share their dates. */
const MOST_AT_FIRST: number = 6;

export const jointView: AnalysisView = {
  name: "joint",
  title: "Several series",
  description: "Correlate columns from one or more files, count their Brownian motions and fit them jointly.",
  inputs: ["series"],
  options: JointOptions,
  start(summary) {
    const names = summary?.kind === "series" ? summary.columns.map(({ name }) => name) : [];
    return { analysis: "joint", data: { columns: names.length > MOST_AT_FIRST ? names.slice(0, 2) : names } };
  },
  isQuick: (_, summary) => summary?.kind === "series" && summary.rows <= 30_000,
};
