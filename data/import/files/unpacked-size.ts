// SheetJS unpacks a whole archive with no limit, so its parts are first unpacked here, counted and thrown away.
import { createInflateRaw } from "node:zlib";
import { DriftlabError } from "../../../core/base/errors.ts";
import { checkUnpacked } from "../cells/limits.ts";

const DEFLATED: number = 8;

/** Each part's name, method and bytes, found through the central directory as SheetJS finds them. */
function* entriesOf(zip: Buffer): Iterable<{ name: string; method: number; stated: number; data: Buffer }> {
  const end = zip.lastIndexOf("PK\x05\x06", undefined, "latin1");
  for (let [count, at] = [zip.readUInt16LE(end + 8), zip.readUInt32LE(end + 16)]; count > 0; count--) {
    const [local, name] = [
      zip.readUInt32LE(at + 42),
      zip.toString("utf8", at + 46, at + 46 + zip.readUInt16LE(at + 28)),
    ];
    if (zip.readUInt16LE(local + 6) & 1) throw new RangeError("the part has a password");
    const data = zip.subarray(local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28));
    yield { name, method: zip.readUInt16LE(local + 8), stated: zip.readUInt32LE(local + 18), data };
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
