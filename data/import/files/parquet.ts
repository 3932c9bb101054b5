// A Parquet file to a grid.
import zlib from "node:zlib";
import type { Compressors } from "hyparquet";
import { DriftlabError } from "../../../core/base/errors.ts";
import type { Grid, GridRow } from "../cells/grid.ts";
import { checkCells, checkColumns, checkUnpacked, LARGEST_UNPACKED } from "../cells/limits.ts";
import { notATable } from "../cells/reading.ts";
import { rowsOfRecords, textOf } from "./json-shapes.ts";

export function isParquet(bytes: Uint8Array): boolean {
  return Buffer.from(bytes.subarray(0, 4)).toString("latin1") === "PAR1";
}

/** The shortest decimal that a single-precision number stands for: 0.1, and not 0.10000000149. */
function singleText(value: unknown): string {
  const digits = [6, 7, 8, 9].map((count) => Number(Number(value).toPrecision(count)));
  return typeof value === "number" ? String(digits.find((each) => Math.fround(each) === value) ?? value) : "";
}

async function rowsOf(bytes: Uint8Array): Promise<GridRow[]> {
  const { parquetMetadata, parquetRead, parquetReadObjects, parquetSchema, snappyUncompress } =
    await import("hyparquet");
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const columns = parquetSchema(metadata).children.map(({ element }) => element);
  const rows: GridRow[] = [columns.map(({ name }) => name.replace(/^__index_level_\d+__$/, ""))];
  checkColumns(rows);
  const values = metadata.row_groups.flatMap((group) =>
    group.columns.map(({ meta_data: own }) => Number(own?.num_values ?? 0)),
  );
  checkCells(
    Math.max(
      Number(metadata.num_rows) * columns.length,
      values.reduce((total, count) => total + count, 0),
    ),
  );
  // The sizes that the file states for the whole are not trusted, so each page is counted before it is unpacked.
  let total = 0;
  const counted =
    (unpack: (input: Uint8Array, length: number) => Uint8Array) =>
    (input: Uint8Array, length: number): Uint8Array => {
      checkUnpacked((total += length));
      return new Uint8Array(unpack(input, Math.min(length, LARGEST_UNPACKED)));
    };
  const compressors: Compressors = {
    GZIP: counted((input, maxOutputLength) => zlib.gunzipSync(input, { maxOutputLength })),
    BROTLI: counted((input, maxOutputLength) => zlib.brotliDecompressSync(input, { maxOutputLength })),
    ZSTD: counted((input, maxOutputLength) => zlib.zstdDecompressSync(input, { maxOutputLength })),
    SNAPPY: counted((input, length) => {
      const output = new Uint8Array(length);
      snappyUncompress(input, output);
      return output;
    }),
  };
  if (columns.some(({ num_children: fields }) => fields))
    return rowsOfRecords(await parquetReadObjects({ file, metadata, compressors }));
  const texts = columns.map(({ type }) => (type === "FLOAT" ? singleText : textOf));
  const onComplete = (all: unknown[][]): void =>
    all.forEach((row) => rows.push(row.map((value, i) => texts[i](value))));
  await parquetRead({ file, metadata, compressors, onComplete });
  return rows;
}

export async function readParquet(bytes: Uint8Array): Promise<Grid> {
  const rows = await rowsOf(bytes).catch((error: unknown) => {
    if (error instanceof DriftlabError) throw error;
    throw notATable(
      `The Parquet file is damaged, or of a kind that is not read (${(error as Error).message.slice(0, 100)})`,
    );
  });
  return { rows, lineOf: (row) => row + 1, asides: [] };
}
