// The pipeline: bytes, parts, grid, table, roles, dataset.
import { mergeChains, obstacleToMerging } from "../../core/datasets/chains.ts";
import type { Dataset, OptionChain } from "../../core/datasets/dataset.ts";
import { readOptionsSchema, type ReadOptions } from "../../core/datasets/read-options.ts";
import type { Summary } from "../../core/datasets/summary.ts";
import { nothingUnread } from "../../core/datasets/unread.ts";
import { DriftlabError } from "../../core/base/errors.ts";
import { didYouMean, listOf, quoted } from "../../core/base/text.ts";
import { validate } from "../../core/base/validate.ts";
import { checkSize } from "./cells/limits.ts";
import { Reading, notATable, readError } from "./cells/reading.ts";
import { partsOf, type Part } from "./files/parts.ts";
import { guessChainRoles, looksLikeChain } from "./options/chain-roles.ts";
import { buildChain } from "./options/chain.ts";
import { withTimeDown } from "./series/across.ts";
import { readSeries } from "./series/read-series.ts";
import { summarise } from "./summarise.ts";
import { findTable } from "./tables/find-table.ts";
import { withoutOverfullRows } from "./tables/number-columns.ts";
import { recordRoles, withUserRoles } from "./tables/roles.ts";

export interface DataFile {
  /** The file's own name, without its folder. It may say when options expire. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Imported {
  readonly dataset: Dataset;
  readonly summary: Summary;
}

async function readPart(part: Part, reading: Reading): Promise<Dataset> {
  reading.partName = part.name;
  const grid = (reading.grid = withTimeDown(await part.grid(reading), reading));
  reading.progress(0.5, "Finding the table");
  const found = (reading.table = findTable(grid, reading));
  // Only a separator can push cells into the wrong columns. In a sheet, those past the header are notes.
  const { table, unread } = reading.choices.delimiter
    ? withoutOverfullRows(found)
    : { table: found, unread: nothingUnread };
  const roles = withUserRoles(table, guessChainRoles(table, reading.asked.kind === "options"), reading);
  const kind = reading.decide("kind", () => (looksLikeChain(table, roles) ? "options" : "series"));
  reading.progress(0.6, "Reading numbers and dates");
  if (kind === "options") recordRoles(table, roles, reading);
  const dataset = kind === "options" ? buildChain(table, roles, unread, reading) : readSeries(table, unread, reading);
  return reading.doubts.length > 0 ? { ...dataset, doubts: reading.doubts } : dataset;
}

function choosePart(parts: readonly Part[], reading: Reading): Part {
  const fullest = parts.reduce((best, part) => (part.weight > best.weight ? part : best));
  if (fullest.name === "") return fullest;
  const names = (reading.sheets = parts.map(({ name }) => name));
  const chosen = reading.decide("sheet", () => fullest.name);
  const part = parts.find(({ name }) => name === chosen);
  if (part) return part;
  const message = `There is no sheet ${quoted(chosen)}.${didYouMean(chosen, names)} The file has ${listOf(names.map(quoted))}.`;
  throw readError(
    "bad-option",
    message,
    "sheet",
    names.map((name) => ({ label: name, value: name })),
  );
}

/** A part of a chain has one expiry. */
function isPartOfChain(dataset: Dataset | undefined): dataset is OptionChain {
  if (dataset?.kind !== "options") return false;
  const { expiry, years } = dataset.quotes;
  return new Set(expiry.map((time, i) => time || years[i]).filter(Number.isFinite)).size <= 1;
}

/** The chain that this part makes with the others, if it does. Only the choices that they share are recorded. */
async function withOtherParts(
  own: Dataset,
  others: readonly Part[],
  reading: Reading,
): Promise<OptionChain | undefined> {
  if (!isPartOfChain(own)) return undefined;
  const [chains, readings] = [[own], [reading]];
  for (const part of others) {
    const other = Object.assign(new Reading(reading.fileName, reading.asked), { sheets: reading.sheets });
    const dataset = await readPart(part, other).catch((error: unknown) => {
      if (!(error instanceof DriftlabError) || error.code === "ambiguous") throw error;
      return undefined;
    });
    if (!isPartOfChain(dataset)) continue;
    chains.push(dataset);
    readings.push(other);
  }
  const obstacle = chains.length > 1 ? obstacleToMerging(chains) : undefined;
  if (obstacle) reading.note(`The sheets or files were not joined into one chain, since ${obstacle}.`);
  if (chains.length === 1 || obstacle) return undefined;
  const names = readings.map(({ partName }) => partName);
  const rest = others.map(({ name }) => name).filter((name) => !names.includes(name));
  for (const note of readings.flatMap(({ notes }) => notes)) reading.note(note);
  reading.note(
    `${listOf(names.map(quoted))} were joined into one chain.${rest.length > 0 ? ` No quotes were read from ${listOf(rest.map(quoted))}.` : ""}`,
  );
  for (const option of Object.keys(reading.choices) as (keyof ReadOptions)[])
    if (option === "sheet" || new Set(readings.map(({ choices }) => JSON.stringify(choices[option]))).size > 1)
      reading.choices[option] = undefined;
  return mergeChains(chains);
}

/** Reads a file, leaving a record of each stage in `reading` even when a later one refuses. */
export async function readInto(reading: Reading, bytes: Uint8Array): Promise<Imported> {
  checkSize(bytes.length);
  if (bytes.length === 0) throw notATable("The file is empty");
  reading.progress(0.05, "Splitting the file into cells");
  const parts = await partsOf(bytes, reading);
  const part = choosePart(parts, reading);
  const others = reading.asked.sheet === undefined ? parts.filter((other) => other !== part) : [];
  const own = await readPart(part, reading);
  const joined = others.length > 0 ? await withOtherParts(own, others, reading) : undefined;
  if (others.length > 0 && !joined) {
    const [noun, whole] = part.isFile ? ["file", "archive"] : ["sheet", "workbook"];
    const names = listOf(others.map(({ name }) => quoted(name)));
    reading.notes.unshift(
      `The ${noun} ${quoted(part.name)} has the most data, and was read. The ${whole} also has ${names}.`,
    );
  }
  reading.progress(0.9, "Checking the data");
  const dataset = joined ?? own;
  return { dataset, summary: summarise(dataset, reading) };
}

/** Reads a market file as it was downloaded. Anything left out of `options` is worked out from the content. */
export async function readDataset(
  file: DataFile,
  options: ReadOptions = {},
  progress?: Reading["progress"],
): Promise<Imported> {
  return readInto(new Reading(file.name, validate(readOptionsSchema, options, ["data", "read"]), progress), file.bytes);
}
