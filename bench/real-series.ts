// The real market series, which lie outside the project.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Series } from "../core/datasets/dataset.ts";
import { loadFile } from "../data/disk/files.ts";
import { readDataset } from "../data/import/read.ts";
import { marketFile } from "./harness.ts";

const FEWEST_ROWS: number = 500;
export const NO_FILES: string = "\nSkipped: the real market files are not in ../shared/data.";

export async function seriesIn(file: string): Promise<Series | undefined> {
  const { dataset } = await readDataset(loadFile(file));
  return dataset.kind === "series" ? dataset : undefined;
}

export async function longSeries(): Promise<[name: string, series: Series][]> {
  const [folder, all] = [marketFile("series"), [] as [string, Series][]];
  if (!folder) return all;
  for (const name of readdirSync(folder).sort()) {
    const series = await seriesIn(join(folder, name));
    if (series && series.time.length >= FEWEST_ROWS) all.push([name, series]);
  }
  return all;
}
