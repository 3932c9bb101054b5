// SheetJS unpacks a whole archive with no limit, so its parts are first unpacked here, counted and thrown away.
import { createInflateRaw } from "node:zlib";
import { DriftlabError } from "../../../core/base/errors.ts";
import { LARGEST_UNPACKED } from "../cells/limits.ts";

const DEFLATED: number = 8;

/** Each part's method and bytes, found through the central directory as SheetJS finds them. */
function* partsOf(zip: Buffer): Iterable<{ method: number; stated: number; data: Buffer }> {
  const end = zip.lastIndexOf("PK\x05\x06", undefined, "latin1");
  for (let [count, at] = [zip.readUInt16LE(end + 8), zip.readUInt32LE(end + 16)]; count > 0; count--) {
    const local = zip.readUInt32LE(at + 42);
    const data = zip.subarray(local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28));
    yield { method: zip.readUInt16LE(local + 8), stated: zip.readUInt32LE(local + 18), data };
    at += 46 + zip.readUInt16LE(at + 28) + zip.readUInt16LE(at + 30) + zip.readUInt16LE(at + 32);
  }
}

/** The sizes that an archive states are not trusted. One that is damaged throws what the unpacking throws. */
export async function checkUnpackedSize(bytes: Uint8Array): Promise<void> {
  let total = 0;
  const count = (length: number): void => {
    if ((total += length) <= LARGEST_UNPACKED) return;
    const message = `The workbook unpacks to over the limit of ${LARGEST_UNPACKED / 1e6} MB. Save the sheet as CSV.`;
    throw new DriftlabError("file-too-large", message);
  };
  for (const { method, stated, data } of partsOf(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length))) {
    if (method !== DEFLATED) count(Math.min(stated, data.length));
    else for await (const chunk of createInflateRaw({ chunkSize: 1 << 18 }).end(data)) count((chunk as Buffer).length);
  }
}
