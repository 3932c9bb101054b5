import { z } from "zod";

/** The confidence level of every interval. */
export const levelSchema = z.number().min(0.5).max(0.9999).default(0.95);
export const seedSchema = z.int().min(0).default(1);

/** One of the keys of a table of titles. */
export function keysOf<Key extends string>(titles: Readonly<Record<Key, unknown>>): z.ZodEnum<{ [Each in Key]: Each }> {
  return z.enum(Object.keys(titles) as Key[]);
}
