import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect } from "vitest";
import { DriftlabError } from "../../core/base/errors.ts";
import { readDataset } from "../../data/import/read.ts";

export { seriesOf } from "../../bench/studies.ts";

export const fixture = (name) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));
export const marketFile = (name) => fileURLToPath(new URL(`../../../shared/data/${name}`, import.meta.url));

/** Skips the calling test where the real market files, which are not part of the project, are absent. */
export function needsMarketFiles({ skip }) {
  skip(!existsSync(marketFile("")), "the real market files are not in ../shared/data");
}

export const readPath = (path, options?) => readDataset({ name: basename(path), bytes: readFileSync(path) }, options);
export const readText = (text, options?, name = "file.csv") => readDataset({ name, bytes: Buffer.from(text) }, options);

/** A folder that is removed when the file's tests end. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "driftlab é "));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The DriftlabError that `work` throws. Anything else fails the test. */
export async function refusal(work) {
  const outcome = await Promise.resolve()
    .then(work)
    .catch((error) => error);
  expect(outcome).toBeInstanceOf(DriftlabError);
  return { code: outcome.code, message: outcome.message, ...outcome.place };
}

export function expectWithinErrors({ value, stdError }, truth, errors = 4) {
  expect(Math.abs(value - truth) / stdError, `${value} ± ${stdError} against ${truth}`).toBeLessThan(errors);
}

export function expectRelative(value, truth, tolerance) {
  expect(Math.abs(value / truth - 1), `${value} against ${truth}`).toBeLessThan(tolerance);
}

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

export const valuesOf = ({ dataset }, name = dataset.defaultColumn) => [
  ...dataset.columns.find((column) => column.name === name).values,
];
