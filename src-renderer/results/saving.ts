// Ways out of the page: a download, and the clipboard.
import { DriftlabError } from "../../core/base/errors.ts";

/** With no name, the service gives one. */
export function download(href: string, name: string = ""): void {
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

export function fileName(title: string, extension: string): string {
  const stem = title.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "");
  return `${stem.toLowerCase() || "driftlab"}.${extension}`;
}

export function saveText(text: string, name: string): void {
  const url = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  download(url, name);
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export async function copyText(text: string): Promise<void> {
  await navigator.clipboard.writeText(text).catch(() => {
    throw new DriftlabError(
      "clipboard",
      "The browser did not allow the copy. Allow this page the clipboard, or save a file instead.",
    );
  });
}
