// How a field's text and its value turn into each other. Text that does not parse is kept, for the service to refuse.
export interface Codec {
  toText(value: unknown): string;
  fromText(text: string): unknown;
}

function toNumber(text: string): number | string {
  const value = Number(
    /^\s*[1-9]\d{0,2}(,\d{3}){2,}\s*$/.test(text) ? text.replaceAll(",", "") : text.replace("−", "-"),
  );
  return Number.isFinite(value) ? value : text;
}

function toNumbers(text: string): (number | string)[] {
  return text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(toNumber);
}

function toText(value: unknown): string {
  if (Array.isArray(value)) return value.map(toText).join(Array.isArray(value[0]) ? "\n" : ", ");
  // A fitted value keeps all its digits until it is edited.
  if (typeof value === "number") return String(Number.isInteger(value) ? value : Number(value.toPrecision(8)));
  return typeof value === "string" ? value : "";
}

function oneOrMany<T>(items: T[]): T | T[] {
  return items.length === 1 ? items[0] : items;
}

export const codecs = {
  text: { toText, fromText: (text): string => text },
  number: { toText, fromText: toNumber },
  /** "100, 95", or one number for all. */
  numbers: { toText, fromText: (text): unknown => oneOrMany(toNumbers(text)) },
  list: { toText, fromText: toNumbers },
  /** One row to a line, or one number. */
  matrix: {
    toText,
    fromText: (text): unknown =>
      oneOrMany(
        text
          .trim()
          .split("\n")
          .map((line) => oneOrMany(toNumbers(line))),
      ),
  },
} satisfies Record<string, Codec>;
