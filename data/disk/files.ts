// Reading and writing the user's files, with failures in plain words.
import { createHash } from "node:crypto";
import { closeSync, openSync, readFileSync, readSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { DriftlabError } from "../../core/base/errors.ts";
import { checkSize } from "../import/cells/limits.ts";
import type { DataFile } from "../import/read.ts";

const CAUSES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ENOENT: "there is no such file or folder. Check the path",
    ENOTDIR: "part of the path is not a folder. Check the path",
    EISDIR: "it is a folder. Name a file",
    EACCES: "permission is denied. Choose another place, or change its permissions",
    EPERM: "it is locked or protected. Close any program that has it open",
    EBUSY: "it is in use. Close any program that has it open",
    EROFS: "the disk is read-only. Choose another place",
    EFBIG: "it would be larger than this disk or account allows. Choose another place",
    EDQUOT: "your disk quota is used up. Free some space and try again",
    ENOSPC: "the disk is full. Free some space and try again",
  }),
);

export function fileOperation<T>(verb: string, path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (error instanceof DriftlabError || code === undefined) throw error;
    throw new DriftlabError("file", `Cannot ${verb} ${path}: ${CAUSES.get(code) ?? message}.`);
  }
}

/** A pipe or a device states no size, and may never end. */
function readStream(path: string): Buffer {
  const [descriptor, buffer] = [openSync(path, "r"), Buffer.alloc(1 << 16)];
  const chunks: Buffer[] = [];
  try {
    for (let total = 0, length; (length = readSync(descriptor, buffer)) > 0;) {
      checkSize((total += length));
      chunks.push(Buffer.from(buffer.subarray(0, length)));
    }
    return Buffer.concat(chunks);
  } finally {
    closeSync(descriptor);
  }
}

/** A file over the size limit is refused before any of it is read. */
export function loadFile(path: string): DataFile {
  return fileOperation("read", path, () => {
    const stats = statSync(path);
    checkSize(stats.size);
    return { name: basename(path), bytes: stats.isFile() ? readFileSync(path) : readStream(path) };
  });
}

export function sha256Of(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) =>
    fileOperation("read", path, () => statSync(path, { throwIfNoEntry: false, bigint: true })),
  );
  return first !== undefined && first.ino === second?.ino && first.dev === second.dev;
}

/** Puts what `write` makes in the file's place, whole, or leaves the old one. */
export function replaceFile(path: string, write: (draft: string) => void): void {
  const draft = `${path}.${process.pid}.partial`;
  fileOperation("write", path, () => {
    try {
      write(draft);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

export function saveFile(path: string, contents: string | Uint8Array): void {
  replaceFile(path, (draft) => writeFileSync(draft, contents, { flush: true }));
}
