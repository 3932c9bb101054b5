import { z } from "zod";

/** The confidence level of every interval. */
export const levelSchema = z.number().min(0.5).max(0.9999).default(0.95);
export const seedSchema = z.int().min(0).default(1);

/** One of the keys of a table of titles. */
export function keysOf<Key extends string>(titles: Readonly<Record<Key, unknown>>): z.ZodEnum<{ [Each in Key]: Each }> {
  return z.enum(Object.keys(titles) as Key[]);
}

function renaming(from: string, to: string): <T>(value: T) => T {
  return <T>(value: T): T =>
    typeof value === "object" && value !== null && Object.hasOwn(value, from)
      ? (Object.fromEntries(Object.entries(value).map(([key, own]) => [key === from ? to : key, own])) as T)
      : value;
}

/** Values under names that the user chose. zod drops the key "__proto__", so that one passes through under another. */
export function byName<Value>(value: z.ZodType<Value>): z.ZodType<Record<string, Value>> {
  const alias = "(__proto__)";
  return z
    .preprocess(renaming("__proto__", alias), z.record(z.string(), value))
    .transform(renaming(alias, "__proto__"));
}
