import * as xlsx from "@e965/xlsx";
import * as codePages from "@e965/xlsx/dist/cpexcel.full.mjs";
import { gzipSync, strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../../core/analyses/run.ts";
import { readDataset } from "../../../data/import/read.ts";
import { fixture, readPath, readText, refusal, valuesOf } from "../../support/data.ts";

const readBytes = (bytes, options?) => readDataset({ name: "file", bytes }, options);
const DAYS = ["2024-01-02", "2024-01-03", "2024-01-04", "2024-01-05"];
const [CLOSES, TIMES] = [[10.1, 10.3, 10.4, 10.2], DAYS.map(Date.parse)];
const CSV = ["Date,Close", ...DAYS.map((day, i) => `${day},${CLOSES[i]}`)].join("\n");
const byDay = (valueAt) => Object.fromEntries(DAYS.map((day, i) => [day, valueAt(i)]));

function expectCloses(imported) {
  expect([[...imported.dataset.time], valuesOf(imported)]).toEqual([TIMES, CLOSES]);
}

function workbook(sheets, bookType = "xlsx", options = {}) {
  const book = xlsx.utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    xlsx.utils.book_append_sheet(book, xlsx.utils.aoa_to_sheet(rows), name);
  return xlsx.write(book, { type: "buffer", bookType, ...options });
}

describe("JSON", () => {
  it.each(
    Object.entries({
      records: DAYS.map((date, i) => ({ date, open: 9, close: CLOSES[i] })),
      "records under a key, with a constant date": {
        count: 4,
        observations: DAYS.map((date, i) => ({ realtime_start: "2025-01-01", date, value: `${CLOSES[i]}` })),
      },
      "short names": { results: TIMES.map((t, i) => ({ v: 6e8 + i * i, o: 9 + i, c: CLOSES[i], t })) },
      "nested columns": {
        chart: {
          result: [
            {
              meta: { ranges: ["1d", "5d"] },
              timestamp: TIMES.map((time) => time / 1000),
              indicators: { quote: [{ volume: [1, 5, 2, 4], close: CLOSES }] },
            },
          ],
        },
      },
      "rows with their names": {
        dataset: { column_names: ["Date", "Settle"], data: DAYS.map((day, i) => [day, CLOSES[i]]) },
      },
      "rows with the close before the high": TIMES.map((time, i) => [time, CLOSES[i - 1] ?? 10, CLOSES[i], 11, 9]),
      "several lists of pairs": {
        prices: TIMES.map((time, i) => [time, CLOSES[i]]),
        total_volumes: TIMES.map((time, i) => [time, 5 + i * i]),
      },
      "keyed by date": {
        Meta: { symbol: "X" },
        Series: byDay((i) => ({ "1. open": "9", "4. close": `${CLOSES[i]}` })),
      },
      "keyed by column": { Open: byDay((i) => 9 + i / 3), Close: byDay((i) => CLOSES[i]) },
    }),
  )("is read as %s", async (_, document) => expectCloses(await readText(JSON.stringify(document))));

  it("is read a record to a line", async () => {
    expectCloses(await readText(DAYS.map((date, i) => JSON.stringify({ date, close: CLOSES[i] })).join("\n")));
  });

  it("takes the type and the expiry from around the quotes", async () => {
    const quotes = (prices) => prices.map((bid, i) => ({ strike: 95 + 5 * i, bid, ask: bid + 0.1 }));
    const options = ["2024-06-21", "2024-09-20"].map((expirationDate) => ({
      expirationDate,
      calls: quotes([7, 4, 2]),
      puts: quotes([2, 4, 7]),
    }));
    const { summary } = await readText(JSON.stringify({ asOf: "2024-03-04", underlyingPrice: 100, options }));
    expect(summary).toMatchObject({ calls: 6, puts: 6, expiries: 2, spot: 100, valuationDate: "2024-03-04" });
  });

  it.each([
    ['{"Note": "The rate limit was reached"}', "rate limit was reached"],
    ['[{"date": "2024-01-02", "close": 1', "cut short"],
  ])("%s is refused with its cause", async (text, cause) =>
    expect((await refusal(() => readText(text))).message).toMatch(cause),
  );
});

// The files were written by pyarrow.
it.each(["snappy", "zstd", "gzip"])("Parquet under %s keeps single-precision decimals and gaps", async (codec) => {
  const imported = await readPath(fixture(`synthetic/series/prices-${codec}.parquet`));
  expect([[...imported.dataset.time], valuesOf(imported)]).toEqual([TIMES, [10.1, 10.3, NaN, 10.2]]);
});

describe("an archive", () => {
  it("gives its fullest file, or the one that is named", async () => {
    const zip = zipSync({
      "notes.txt": strToU8("About the data"),
      "a/prices.csv.gz": gzipSync(strToU8(CSV)),
      "b.csv": strToU8("y\n1\n2\n"),
    });
    expectCloses(await readBytes(zip));
    expect(valuesOf(await readBytes(zip, { sheet: "b.csv" }))).toEqual([1, 2]);
  });

  it("is refused when it is cut short, too deep, or unpacks beyond the limit", async () => {
    const gzip = gzipSync(strToU8(CSV));
    const large = Buffer.concat(Array(31).fill(gzipSync(new Uint8Array(1e7))));
    for (const [bytes, cause] of [
      [gzip.subarray(0, 30), "damaged"],
      [gzipSync(gzipSync(gzipSync(gzip))), "archives within"],
      [large, "over the limit of 300 MB"],
    ])
      expect((await refusal(() => readBytes(bytes))).message).toMatch(cause);
  });
});

describe("one chain", () => {
  const rows = (wider) => [
    ["Strike", "Call", "Put"],
    ...[
      [90, 10.7, 0.7],
      [100, 4, 4],
      [110, 1, 11],
    ].map(([strike, ...prices]) => [strike, ...prices.map((price) => price + wider)]),
  ];
  const csv = (wider) => rows(wider).join("\n");
  const expiriesOf = async (datasets) =>
    (await runAnalysis({ analysis: "calibrate", valuationDate: "2024-03-04" }, datasets)).tables.expiries.map(
      ({ expiry }) => expiry,
    );
  const BOTH = ["2024-06-21", "2024-09-20"];

  it("comes from a sheet for each expiry, and again from the recorded choices", async () => {
    const bytes = workbook({ Notes: [["Synthetic"]], "21Jun24": rows(0), "Sep 20 2024": [["XYZ"], [], ...rows(1)] });
    const { dataset, summary } = await readBytes(bytes);
    expect(await expiriesOf(dataset)).toEqual(BOTH);
    expect((await readBytes(bytes, summary.read)).dataset).toEqual(dataset);
  });

  it("comes from a file for each expiry, in an archive or not", async () => {
    expect(
      await expiriesOf(
        (await readBytes(zipSync({ "20240621.csv": strToU8(csv(0)), "20240920.csv": strToU8(csv(1)) }))).dataset,
      ),
    ).toEqual(BOTH);
    const files = await Promise.all(BOTH.map(async (expiry, i) => (await readText(csv(i), { expiry })).dataset));
    expect(await expiriesOf(files)).toEqual(BOTH);
    expect((await refusal(() => expiriesOf([files[0], files[0]]))).message).toMatch("two hold the same expiry");
  });
});

it("an Excel 95 file is read in its code page", async () => {
  xlsx.set_cptable(codePages);
  const bytes = Buffer.from(workbook({ A: [["Date", "Kurs"], ...DAYS.map((day, i) => [day, CLOSES[i]])] }, "biff5"));
  // The record 0x42 names the code page, and these four bytes are Курс in page 1251.
  bytes.writeUInt16LE(1251, bytes.indexOf("42000200", 0, "hex") + 4);
  bytes.write("caf3f0f1", bytes.indexOf("Kurs"), "hex");
  expect((await readBytes(bytes)).summary.defaultColumn).toBe("Курс");
});

it.each(["latin1", "utf16le"])("HTML saved as .xls is read in %s", async (encoding) => {
  const rows = [["Date", "Clôture"], ...DAYS.map((day, i) => [day, CLOSES[i]])].map(
    (row) => `<tr><td>${row.join("</td><td>")}</td></tr>`,
  );
  const imported = await readBytes(
    Buffer.from(`${encoding === "latin1" ? "" : "\ufeff"}<html><table>${rows.join("")}</table></html>`, encoding),
  );
  expectCloses(imported);
  expect(imported.summary.defaultColumn).toBe("Clôture");
});

it("a space after a closing quote is no separator", async () => {
  expectCloses(await readText(CSV.replace(/(.+),(.+)/g, '"$1" ,"$2"')));
});
