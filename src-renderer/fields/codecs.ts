// How a field's text and its value turn into each other. Text that does not parse is kept, for the service to refuse.
import { datedText, readCurve, readSchedule } from "../../core/base/dated-values.ts";
import { unlessRefused } from "../../core/base/errors.ts";
import type { OptionKind } from "../../core/base/options.ts";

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

export function toText(value: unknown, kind?: OptionKind): string {
  if ((kind === "curve" || kind === "schedule") && typeof value === "object" && value !== null)
    return datedText(value as Parameters<typeof datedText>[0], "\n");
  if (Array.isArray(value)) return value.map((item) => toText(item)).join(Array.isArray(value[0]) ? "\n" : ", ");
  // A fitted value keeps all its digits until it is edited.
  if (typeof value === "number") return String(Number.isInteger(value) ? value : Number(value.toPrecision(8)));
  if (typeof value === "object" && value !== null)
    return toText(Object.entries(value).map(([name, own]) => `${name}=${toText(own)}`));
  return typeof value === "string" ? value : "";
}

function oneOrMany<T>(items: T[]): T | T[] {
  return items.length === 1 ? items[0] : items;
}

function toNames(text: string): string[] {
  return text.split(",").flatMap((name) => name.trim() || []);
}

/** "kappa=1, theta=0.5". */
function toPairs(text: string): unknown {
  const pairs = toNames(text).map((pair) => /^(.+?)\s*=(.+)$/.exec(pair) ?? []);
  return pairs.every(([whole]) => whole)
    ? Object.fromEntries(pairs.map(([, name, own]) => [name, toNumber(own)]))
    : text;
}

/** One row to a line, or one number. */
function toMatrix(text: string): unknown {
  const lines = text.trim().split("\n");
  return oneOrMany(lines.map((line) => oneOrMany(toNumbers(line))));
}

const READERS: Readonly<Partial<Record<OptionKind, (text: string) => unknown>>> = {
  number: toNumber,
  numbers: (text) => oneOrMany(toNumbers(text)),
  list: toNumbers,
  names: toNames,
  pairs: toPairs,
  matrix: toMatrix,
  curve: (text) => unlessRefused(() => readCurve(text)),
  schedule: (text) => unlessRefused(() => readSchedule(text)),
};

export function fromText(kind: OptionKind, text: string): unknown {
  return text.trim() === "" ? undefined : (READERS[kind]?.(text) ?? text);
}
