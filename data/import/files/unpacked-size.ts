// SheetJS unpacks a whole archive with no limit, so its parts are first unpacked here, counted and thrown away.
import { createInflateRaw } from "node:zlib";
import { DriftlabError } from "../../../core/base/errors.ts";
import { checkUnpacked } from "../cells/limits.ts";

const DEFLATED: number = 8;

/** A ZIP64 archive puts this in a field whose value is stored elsewhere, in eight bytes. */
const ELSEWHERE: number = 0xffff_ffff;

export function isZip64(bytes: Uint8Array): boolean {
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = zip.lastIndexOf("PK\x05\x06", "latin1");
  return zip.readUInt16LE(end + 8) === 0xffff || zip.readUInt32LE(end + 16) === ELSEWHERE;
}

/** Where the part that is listed at `at` starts. */
function localOffset(zip: Buffer, at: number): number {
  if (zip.readUInt32LE(at + 42) !== ELSEWHERE) return zip.readUInt32LE(at + 42);
  let extra = at + 46 + zip.readUInt16LE(at + 28);
  while (zip.readUInt16LE(extra) !== 1) extra += 4 + zip.readUInt16LE(extra + 2);
  const sizes = [20, 24].filter((field) => zip.readUInt32LE(at + field) === ELSEWHERE).length;
  return Number(zip.readBigUInt64LE(extra + 4 + 8 * sizes));
}

/** Each part's name, method and bytes, found through the central directory as SheetJS finds them. */
function* entriesOf(zip: Buffer): Iterable<{ name: string; method: number; stated: number; data: Buffer }> {
  const end = zip.lastIndexOf("PK\x05\x06", "latin1");
  const wide = isZip64(zip) ? Number(zip.readBigUInt64LE(end - 12)) : undefined;
  let [count, at] =
    wide === undefined
      ? [zip.readUInt16LE(end + 8), zip.readUInt32LE(end + 16)]
      : [32, 48].map((field) => Number(zip.readBigUInt64LE(wide + field)));
  for (; count > 0; count--) {
    const [local, name] = [localOffset(zip, at), zip.toString("utf8", at + 46, at + 46 + zip.readUInt16LE(at + 28))];
    if (zip.readUInt16LE(local + 6) & 1) throw new RangeError("the part has a password");
    const data = zip.subarray(local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28));
    // A stored part's size in ZIP64 is checked when it is copied.
    yield { name, method: zip.readUInt16LE(local + 8), stated: zip.readUInt32LE(local + 18) % ELSEWHERE, data };
    at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
}

export function refuseDamaged(error: unknown): never {
  if (error instanceof DriftlabError) throw error;
  const message =
    "The file is an archive or a workbook that is damaged or has a password; unpack it, or save it again as .xlsx or CSV.";
  throw new DriftlabError("not-a-table", message);
}

/** The sizes that an archive states are not trusted. `spent` bytes were unpacked before. */
export async function unpackedSize(bytes: Uint8Array, spent: number): Promise<{ size: number; names: string[] }> {
  let size = 0;
  const names: string[] = [];
  const count = (length: number): void => checkUnpacked(spent + (size += length));
  try {
    for (const { name, method, stated, data } of entriesOf(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length))) {
      names.push(name);
      if (method !== DEFLATED) count(Math.min(stated, data.length));
      else
        for await (const chunk of createInflateRaw({ chunkSize: 1 << 18 }).end(data)) count((chunk as Buffer).length);
    }
  } catch (error) {
    refuseDamaged(error);
  }
  return { size, names };
}
