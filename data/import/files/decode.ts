// Bytes to text.
import { isUtf8 } from "node:buffer";
import { analyse } from "chardet";
import { quoted } from "../../../core/base/text.ts";
import { isKnownName } from "../tables/header.ts";
import { notATable, readError, type Reading } from "../cells/reading.ts";

const SNIFFED_BYTES: number = 4096;
/** chardet is unsure on a few accented letters, where the Western page is the better bet. */
const CONFIDENT: number = 60;
const CODE_PAGES: readonly string[] = [
  "windows-1252",
  "windows-1250",
  "windows-1251",
  "gb18030",
  "shift_jis",
  "euc-kr",
  "big5",
];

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
  const start = Buffer.from(bytes.subarray(0, 50 * SNIFFED_BYTES));
  const asUtf8 = start.toString("utf8").match(/\P{ASCII}/gu) ?? [];
  if (asUtf8.filter((character) => character === "\ufffd").length <= asUtf8.length / 4 && asUtf8.length > 0) {
    reading.note("The file is UTF-8 but for a few stray bytes, which show as \ufffd.");
    return "utf-8";
  }
  const cells = start.toString("latin1").split(/[\r\n,;\t]/);
  const encoding = guessCodePage(cells.filter((cell) => /[\x80-\xff]/.test(cell)));
  reading.note(`The file is not UTF-8, and was read as ${encoding}. If names look wrong, set the encoding.`);
  return encoding;
}

/** `cells` are those with bytes beyond ASCII, one character to a byte. A few words say little, so known names decide first. */
function guessCodePage(cells: readonly string[]): string {
  const sample = Buffer.from(cells.slice(0, 2000).join("\n"), "latin1");
  const textIn = (encoding: string): string => decoderFor(encoding)?.decode(sample) ?? "\ufffd";
  const named = CODE_PAGES.find((encoding) => textIn(encoding).split("\n", 50).some(isKnownName));
  if (named) return named;
  // Whole words of high bytes rule out a Western language. Half-width kana and private characters mark a wrong page.
  const western = !/[\x80-\xff]{3}/.test(cells.join(" "));
  const match = analyse(sample).find(({ name, confidence }) => {
    const latin = /^(ISO-8859-[129]|windows-125[024])$/.test(name);
    const plausible = !name.startsWith("UTF") && !/[\ufffd\uff61-\uff9f\p{Co}]/u.test(textIn(name));
    return plausible && (western ? latin && confidence >= CONFIDENT : !latin);
  });
  return decoderFor(match?.name ?? "")?.encoding ?? CODE_PAGES[0];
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
  // Fixed-width exports pad their cells with NUL.
  return text.replaceAll("\0", "").replaceAll("\r\n", "\n").replaceAll("\r", "\n");
}
