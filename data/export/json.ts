/** Indented, but with each row of a table and each list of numbers on one line. */
export function toJson(value: unknown, indent: string = ""): string {
  const isFlat = (item: unknown): boolean => typeof item !== "object" || item === null;
  if (isFlat(value)) return JSON.stringify(value);
  const inner = `${indent}  `;
  if (Array.isArray(value)) {
    return value.every(isFlat)
      ? JSON.stringify(value)
      : `[\n${value.map((item) => inner + JSON.stringify(item)).join(",\n")}\n${indent}]`;
  }
  const lines = Object.entries(value as object).flatMap(([key, item]) =>
    item === undefined ? [] : `${inner}${JSON.stringify(key)}: ${toJson(item, inner)}`,
  );
  return lines.length === 0 ? "{}" : `{\n${lines.join(",\n")}\n${indent}}`;
}
