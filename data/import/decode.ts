// Bytes to text.
import { isUtf8 } from "node:buffer";
import { analyse } from "chardet";
import { quoted } from "../../core/text.ts";
import { notATable, readError, type Reading } from "./reading.ts";

const SNIFFED_BYTES: number = 4096;
/** chardet is unsure on a few accented letters, where the Western page is the better bet. */
const CONFIDENT: number = 60;

function decoderFor(label: string): InstanceType<typeof TextDecoder> | undefined {
  try {
    return new TextDecoder(label);
  } catch {
    return undefined;
  }
}

function guessEncoding(bytes: Uint8Array, reading: Reading): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zeros = [0, 1].map((parity) => head.filter((byte, i) => byte === 0 && i % 2 === parity).length);
  if (Math.max(...zeros) > head.length / 5) {
    reading.note("Text read as UTF-16, though it has no byte-order mark.");
    return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
  }
  if (isUtf8(bytes)) return "utf-8";
  const encoding = guessCodePage(bytes);
  reading.note(`The file is not UTF-8, and was read as ${encoding}. If names look wrong, set the encoding.`);
  return encoding;
}

function guessCodePage(bytes: Uint8Array): string {
  const start = Buffer.from(bytes.subarray(0, 50 * SNIFFED_BYTES)).toString("latin1");
  const words = start
    .split(/[\r\n,;\t]/)
    .filter((cell) => /[\x80-\xff]/.test(cell))
    .join(" ");
  // Whole words of high bytes rule out a Western language.
  const western = !/[\x80-\xff]{3}/.test(words);
  const match = analyse(Buffer.from(words, "latin1")).find(({ name, confidence }) => {
    const latin = /^(ISO-8859-[129]|windows-125[024])$/.test(name);
    return !name.startsWith("UTF") && decoderFor(name) && (western ? latin && confidence >= CONFIDENT : !latin);
  });
  return decoderFor(match?.name ?? "")?.encoding ?? "windows-1252";
}

/** The file's text, with every line ending as a line feed. */
export function decodeText(bytes: Uint8Array, reading: Reading): string {
  const encoding = reading.decide("encoding", () => guessEncoding(bytes, reading));
  const decoder = decoderFor(encoding);
  if (!decoder) {
    const message = `There is no encoding ${quoted(encoding)}. Try utf-8, utf-16le, windows-1252 or shift_jis.`;
    throw readError("bad-option", message, "encoding");
  }
  const text = decoder.decode(bytes);
  const head = text.slice(0, SNIFFED_BYTES);
  if (!/\S/.test(text)) throw notATable("The file is empty");
  if (head.startsWith("%PDF")) throw notATable("The file is a PDF");
  if ((head.match(/[^\P{Cc}\t\n\r\f]/gu)?.length ?? 0) > 1 + head.length / 100) throw notATable("The file is not text");
  if (/^\s*(\{\s*"|\[\s*[[{])/.test(head)) throw notATable("The file is JSON");
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}
