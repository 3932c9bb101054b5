// Opens a file's container, and gives the tables that it may hold: itself, its sheets, or an archive's files.
import { gunzipSync } from "node:zlib";
import { DriftlabError } from "../../../core/base/errors.ts";
import type { Grid } from "../cells/grid.ts";
import { checkParts, checkUnpacked, LARGEST_UNPACKED } from "../cells/limits.ts";
import { notATable, type Reading } from "../cells/reading.ts";
import { decodeText } from "./decode.ts";
import { splitText } from "./delimited.ts";
import { isJson, readJson } from "./json.ts";
import { isParquet, readParquet } from "./parquet.ts";
import { isZip64, unpackedSize } from "./unpacked-size.ts";
import { isMarkup, readSheets } from "./workbook.ts";

export interface Part {
  /** Empty where the file is its only table. */
  readonly name: string;
  /** It is in an archive. */
  readonly isFile?: boolean;
  /** About how many values it holds. */
  readonly weight: number;
  grid(reading: Reading): Grid | Promise<Grid>;
}

/** What has been unpacked so far, from all the archives in a file. */
interface Budget {
  bytes: number;
  readonly depth: number;
}

const NO_DATA: RegExp = /(^|\/)(\.|__MACOSX\/)|\/$|\.(pdf|docx?|png|jpe?g|md)$/i;

const startsWith = (bytes: Uint8Array, mark: string): boolean =>
  Buffer.from(bytes.subarray(0, mark.length)).toString("latin1") === mark;

function unpacking<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") checkUnpacked(Infinity);
    throw error instanceof DriftlabError ? error : notATable("The archive is damaged, or has a password");
  }
}

function textPart(bytes: Uint8Array): Part {
  const head = bytes.subarray(0, 20_000);
  const digits = head.filter((byte) => byte >= 48 && byte <= 57).length;
  const grid = (reading: Reading): Grid => {
    const text = decodeText(bytes, reading);
    return isJson(text) ? readJson(text) : splitText(text, reading);
  };
  return { name: "", weight: (digits * bytes.length) / (5 * head.length) || 0, grid };
}

async function archiveParts(bytes: Uint8Array, reading: Reading, budget: Budget): Promise<Part[]> {
  const { unzipSync } = await import("fflate");
  const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    checkUnpacked((budget.bytes += originalSize));
    return !NO_DATA.test(name) && originalSize > 0;
  };
  const members = Object.entries(unpacking(() => unzipSync(bytes, { filter })));
  checkParts(members.length);
  const parts: Part[] = [];
  for (const [name, member] of members) {
    const deeper = { bytes: budget.bytes, depth: budget.depth + 1 };
    const inner = await partsOf(member, reading, deeper);
    budget.bytes = deeper.bytes;
    parts.push(
      ...inner.map((part) => ({ ...part, isFile: true, name: inner.length > 1 ? `${name}/${part.name}` : name })),
    );
  }
  if (parts.length === 0) throw notATable("The archive holds no data");
  return parts;
}

export async function partsOf(
  bytes: Uint8Array,
  reading: Reading,
  budget: Budget = { bytes: 0, depth: 0 },
): Promise<Part[]> {
  const [isZip, isGzip] = [startsWith(bytes, "PK\x03\x04"), startsWith(bytes, "\x1f\x8b")];
  if ((isZip || isGzip) && budget.depth > 2) throw notATable("The file holds archives within archives");
  if (isGzip) {
    const inner = unpacking(() => gunzipSync(bytes, { maxOutputLength: Math.max(1, LARGEST_UNPACKED - budget.bytes) }));
    const deeper = { bytes: budget.bytes + inner.length, depth: budget.depth + 1 };
    return partsOf(inner, reading, deeper).finally(() => (budget.bytes = deeper.bytes));
  }
  if (isZip) {
    const { size, names } = await unpackedSize(bytes, budget.bytes);
    if (!names.some((name) => /^(\[Content_Types\]\.xml|mimetype)$/.test(name)))
      return archiveParts(bytes, reading, budget);
    // SheetJS reads no ZIP64 directory, so it would unpack other parts than were counted.
    if (isZip64(bytes)) throw notATable("The workbook is packed as ZIP64");
    budget.bytes += size;
  }
  if (isZip || startsWith(bytes, "\xd0\xcf\x11\xe0")) return readSheets(bytes);
  if (isMarkup(bytes)) return readSheets(decodeText(bytes, reading));
  return [isParquet(bytes) ? { name: "", weight: bytes.length / 8, grid: () => readParquet(bytes) } : textPart(bytes)];
}
