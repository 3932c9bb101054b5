import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readDataset } from "../../../data/import/read.ts";
import { valuesOf } from "../../support/data.ts";

describe("a table written in any dialect", () => {
  const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
  const DATES = [
    (y, m, d) => `${y}-${m}-${d}`,
    (y, m, d) => `${d}/${m}/${y}`,
    (y, m, d) => `${Number(m)}/${Number(d)}/${y}`,
    (y, m, d) => `${d}.${m}.${y}`,
    (y, m, d) => `${y}${m}${d}`,
    (y, m, d) => `${MONTHS[m - 1]} ${d}, ${y}`,
    (y, m, d) => `${d}-${MONTHS[m - 1]}-${y.slice(2)}`,
    (y, m, d) => String(Date.UTC(y, m - 1, d) / 864e5 + 25569),
    (y, m, d) => String(Date.UTC(y, m - 1, d) / 1000),
  ];
  const ENCODINGS = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\ufeff${text}`),
    (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    (text) => Buffer.from(text, "utf16le"),
    (text) => Buffer.from(text, "utf16le").swap16(),
  ];
  const dialects = fc.record({
    delimiter: fc.constantFrom(",", ";", "\t", "|", " "),
    newline: fc.constantFrom("\n", "\r\n", "\r"),
    marks: fc.constantFrom([".", ""], [".", ","], [",", ""], [",", "."], [",", "\u00a0"]),
    negative: fc.constantFrom(
      (text) => `-${text}`,
      (text) => `−${text}`,
      (text) => `(${text})`,
    ),
    currency: fc.constantFrom("", "$", "€"),
    missing: fc.constantFrom("N/A", ".", "null", "NaN"),
    date: fc.constantFrom(...DATES),
    encode: fc.constantFrom(...ENCODINGS),
    quoteAll: fc.boolean(),
    title: fc.boolean(),
    footer: fc.boolean(),
    newestFirst: fc.boolean(),
  });
  const cents = fc.oneof(
    { weight: 9, arbitrary: fc.integer({ min: -5e7, max: 5e7 }).filter((value) => value !== 0) },
    { weight: 1, arbitrary: fc.constant(NaN) },
  );
  const tables = fc.record({
    start: fc.integer({ min: 2000, max: 20_000 }),
    rows: fc.array(fc.tuple(cents, cents), { minLength: 20, maxLength: 45 }),
  });

  function written(
    { start, rows: values },
    {
      delimiter,
      newline,
      marks: [point, group],
      negative,
      currency,
      missing,
      date,
      encode,
      quoteAll,
      title,
      footer,
      newestFirst,
    },
  ) {
    const number = (value) => {
      const digits =
        currency +
        (Math.abs(value) / 100)
          .toFixed(2)
          .replace(".", point)
          .replace(/\B(?=(\d{3})+\D)/g, group);
      return Number.isNaN(value) ? missing : value < 0 ? negative(digits) : digits;
    };
    const line = (cells) =>
      cells.map((cell) => (quoteAll || cell.includes(delimiter) ? `"${cell}"` : cell)).join(delimiter);
    const body = values.map((row, i) =>
      line([date(...new Date((start + i) * 864e5).toISOString().slice(0, 10).split("-")), ...row.map(number)]),
    );
    const lines = [
      ...(title ? ["Daily report", ""] : []),
      line(["Date", "Öl", "Gas"]),
      ...(newestFirst ? body.toReversed() : body),
      ...(footer ? ["", "End of report"] : []),
    ];
    return encode(lines.join(newline) + newline);
  }

  it("reads back the same", async () => {
    const readsBack = async (table, dialect) => {
      const imported = await readDataset({ name: "a.txt", bytes: written(table, dialect) });
      expect([...imported.dataset.time]).toEqual(table.rows.map((_, i) => (table.start + i) * 864e5));
      ["Öl", "Gas"].forEach((name, column) =>
        expect(valuesOf(imported, name)).toEqual(table.rows.map((row) => row[column] / 100)),
      );
    };
    await fc.assert(fc.property(tables, dialects, readsBack), { seed: 1, numRuns: 400 });
  });
});
