import { utils, write } from "@e965/xlsx";
import { describe, expect, it } from "vitest";
import { previewFile } from "../../../data/import/preview.ts";
import { readDataset } from "../../../data/import/read.ts";
import { fixture, readPath, readText, refusal, valuesOf } from "../../support/data.ts";

const rows = (line) =>
  [
    [29, 1.5],
    [30, 2.25],
    [31, 1.75],
  ]
    .map(([day, value]) => line(day, value))
    .join("\n");

describe("a series of 29 to 31 January", () => {
  it.each([
    ["with no header", rows((d, v) => `2024-01-${d},${v}`)],
    [
      "under titles, over a footer",
      `Prices\nSource: somewhere, 2024\n\nDay,Close\n${rows((d, v) => `01/${d}/2024,${v}`)}\n\nTotal,5.5\nAs of 2024-02-01`,
    ],
    [
      "under rows of metadata",
      `"";X.1;X.1_FLAGS\nUnit;USD;\nDecimals;4;\n${rows((d, v) => `2024-01-${d};${String(v).replace(".", ",")};ok`)}`,
    ],
    ["under three header rows", `Price,Close,High\nTicker,X,X\nDate,,\n${rows((d, v) => `2024-01-${d},${v},9`)}`],
    ["under a row of units", `When,Brent\n(day),(USD)\n${rows((d, v) => `2024-01-${d},${v}`)}`],
    ["after Excel's sep= line", `sep=|\nDate|Price\n${rows((d, v) => `${d}.01.2024|${v}`)}`],
    ["in aligned columns", `# date        open   close\n${rows((d, v) => `  2024-01-${d}   9.0   ${v}`)}`],
    ["with a space before quotes", `"Date", "Price"\n${rows((d, v) => `"Jan ${d}, 2024", "$${v}"`)}`],
    ["with R's row names", `"Open","Close"\n${rows((d, v) => `"2024-01-${d}",9,${v}`)}`],
    ["with pandas' index", `,Date,Wert\n${rows((d, v) => `${d - 29},2024-01-${d},${v}`)}`],
    ["in compact dates", `<TICKER>,<DATE>,<TIME>,<OPEN>,<CLOSE>\n${rows((d, v) => `X,202401${d},000000,9,${v}`)}`],
    ["in Excel serials", `Date,x\n${rows((d, v) => `${45291 + d},${v}`)}`],
    ["in epoch times with no header", rows((d, v) => `${Date.UTC(2024, 0, d)},2,3,1,${v},100`)],
    ["in local midnights", `Date,Close\n${rows((d, v) => `2024-01-${d} 00:00:00+09:00,${v}`)}`],
    ["in year, month and day columns", `Year,Month,Day,Rate\n${rows((d, v) => `2024,Jan,${d},${v}`)}`],
    ["with its date last, in Polish", `Wolumen,Zamknięcie,Data\n${rows((d, v) => `100,${v},2024-01-${d}`)}`],
    ["preferring the adjusted close", `DATE,CLOSE,Adj. Close\n${rows((d, v) => `2024-01-${d},9,${v}`)}`],
    [
      "with decimal marks that differ by column",
      `Date;Change;Volume;Close\n${rows((d, v) => `2024-01-${d};0.25%;1.5K;${String(v).replace(".", ",")}`)}`,
    ],
    [
      "before a second table",
      `,Rate,Other\n${rows((d, v) => `202401${d},${v},1`)}\n\n Annual figures\n,Rate,Other\n2022,7,8\n2023,7,8\n2024,7,8\n`,
    ],
    ["with a stray quote in its title", `"Brent" daily\ndate,p\n${rows((d, v) => `2024-01-${d},${v}`)}`],
    ["joined from two files, out of order", "date,p\n2024-01-31,1.75\n2024-01-29,1.5\ndate,p\n2024-01-30,2.25\n"],
    ["in a long table", `date,ticker,close\n${rows((d, v) => `2024-01-${d},A,${v}\n2024-01-${d},B,9`)}`],
    [
      "as an HTML table",
      `<html><table><tr><th>Date</th><th>Close</th></tr>${rows((d, v) => `<tr><td>01/${d}/2024</td><td>${v}</td></tr>`)}</table></html>`,
    ],
  ])("is read %s", async (_, text) => {
    const imported = await readText(text);
    expect(imported.summary).toMatchObject({
      kind: "series",
      rows: 3,
      first: "2024-01-29",
      last: "2024-01-31",
      unread: [],
    });
    expect(valuesOf(imported)).toEqual([1.5, 2.25, 1.75]);
    // The choices that were recorded give the same reading.
    expect((await readText(text, imported.summary.read)).dataset).toEqual(imported.dataset);
  });
});

describe("other forms", () => {
  it.each([
    ["1.5\n2.25\n1.75\n", "index"],
    ["price\n1,5\n2,25\n1,75\n", "index"],
    ["t,x\n0,1.5\n0.01,2.25\n0.02,1.75\n", "elapsed"],
    ["0 1.5\n0.5 2.25\n0.7 1.75\n", "elapsed"],
    [",0\n0,1.5\n1,2.25\n2,1.75\n", "index"],
    ["Date,Time,Last\n2024-01-31,09:30,1.5\n2024-01-31,09:31,2.25\n2024-01-31,09:32,1.75\n", "moment"],
  ])("read %j", async (text, timeKind) => {
    const imported = await readText(text);
    expect([imported.dataset.timeKind, valuesOf(imported)]).toEqual([timeKind, [1.5, 2.25, 1.75]]);
  });

  it("keep repeated names apart, by a second header row where there is one", async () => {
    const names = async (header) =>
      (await readText(`${header}\n${rows((d, v) => `2024-01-${d},${v},1`)}`)).summary.columns.map(({ name }) => name);
    expect(await names("Price,Close,Close\nTicker,A,B\nDate,,")).toEqual(["Close A", "Close B"]);
    expect(await names("date,__proto__,__proto__")).toEqual(["__proto__", "__proto__ (2)"]);
  });

  it.each([
    ["windows-1252", [0x43, 0x6c, 0xf4, 0x74, 0x75, 0x72, 0x65], "Clôture"],
    ["windows-1251", [0xd6, 0xe5, 0xed, 0xe0, 0x20, 0xe7, 0xe0, 0xea, 0xf0, 0xfb, 0xf2, 0xe8, 0xff], "Цена закрытия"],
    ["gb18030", [0xca, 0xd5, 0xc5, 0xcc, 0xbc, 0xdb], "收盘价"],
    ["shift_jis", [0x8f, 0x49, 0x92, 0x6c], "終値"],
  ])("decode %s", async (encoding, header, name) => {
    const bytes = Buffer.concat([
      Buffer.from("date,"),
      Buffer.from(header),
      Buffer.from(`\n${rows((d, v) => `2024-01-${d},${v}`)}`),
    ]);
    expect((await readDataset({ name: "a.csv", bytes })).summary).toMatchObject({
      defaultColumn: name,
      read: { encoding },
    });
  });

  it.each(["xlsx", "biff8"])(
    "find the sheet with the data in a %s workbook, and take another when asked",
    async (bookType) => {
      const book = utils.book_new();
      const dated = (values) =>
        utils.aoa_to_sheet([
          ["Title"],
          ["Date", "Price"],
          ...values.map((value, i) => [{ t: "n", v: 45320 + i, z: "d-mmm-yy" }, value]),
        ]);
      utils.book_append_sheet(book, utils.aoa_to_sheet([["Contents"]]), "About");
      utils.book_append_sheet(book, dated([7, 8]), "Short");
      utils.book_append_sheet(book, dated([1.5, 2.25, 1.125]), "Long");
      const file = { name: "a.xls", bytes: write(book, { type: "buffer", bookType }) };
      const imported = await readDataset(file);
      expect([imported.summary.first, imported.summary.read.sheet, valuesOf(imported)]).toEqual([
        "2024-01-29",
        "Long",
        [1.5, 2.25, 1.125],
      ]);
      expect(valuesOf(await readDataset(file, { sheet: "Short" }))).toEqual([7, 8]);
      expect((await refusal(() => readDataset(file, { sheet: "Lang" }))).message).toMatch(/Did you mean "Long"/);
    },
  );

  it("place two-digit years so that they run on, or where the user says", async () => {
    const text = [48, 49, 50, 51].map((year) => `31-Dec-${year},${year}.5`).join("\n");
    expect((await readText(text)).summary).toMatchObject({ first: "1948-12-31", last: "1951-12-31" });
    expect((await readText(text, { earliestYear: 2000 })).summary).toMatchObject({
      first: "2048-12-31",
      last: "2051-12-31",
    });
  });

  it("give series that stand side by side their own dates", async () => {
    const text = "Date,A,Date,B\n2024-01-29,1,2024-01-30,7\n2024-01-30,2,2024-01-31,8\n2024-01-31,3,,\n";
    const imported = await readText(text);
    expect([valuesOf(imported, "A"), valuesOf(imported, "B")]).toEqual([
      [1, 2, 3],
      [NaN, 7, 8],
    ]);
    expect((await readText(text, imported.summary.read)).dataset).toEqual(imported.dataset);
  });

  it("follow the user's choices over the guesses", async () => {
    const text = "junk,1\nA,B,C\n1,5,20240129\n2,6,20240130\n3,8,20240131\n4,9,20240201\n";
    const { summary } = await readText(text, {
      headerLine: 2,
      firstLine: 4,
      lastLine: 5,
      roles: [
        { column: "C", role: "time" },
        { column: "A", role: "ignore" },
      ],
    });
    expect(summary).toMatchObject({
      first: "2024-01-30",
      last: "2024-01-31",
      columns: [{ name: "B", min: 6, max: 8 }],
    });
  });
});

describe("nothing is misread in silence", () => {
  it("dates that fit either order are named both ways", async () => {
    const { choices, field } = await refusal(() => readPath(fixture("ambiguous-dates.csv")));
    expect([field, choices.map(({ label }) => label)]).toEqual([
      "data.read.dateOrder",
      ["2023-02-01 (day first)", "2023-01-02 (month first)"],
    ]);
  });

  it("one late row, or the order of the rows, settles the order of day and month", async () => {
    const orderOf = async (dates) =>
      (await readText(dates.map((date, i) => `${date},${i}.5`).join("\n"))).summary.read.dateOrder;
    const manyAmbiguous = Array.from(
      { length: 3000 },
      (_, i) => `0${1 + (i % 9)}/0${1 + (i % 9)}/${1700 + Math.floor(i / 9)}`,
    );
    expect(await orderOf(manyAmbiguous.toSpliced(1501, 0, "08/13/1866"))).toBe("month-first");
    expect(await orderOf(["10/01/2024", "11/01/2024", "01/02/2024", "02/02/2024"])).toBe("day-first");
    expect(await orderOf(["24/01/30", "24/01/31", "24/02/01"])).toBe("year-first");
  });

  it.each([
    ['date,p\n2024-01-30,"1,234"\n2024-01-31,"1,240"\n', "decimal", /could be 1234 or 1.234/],
    ["7,5\n2,25\n3,75\n", "delimiter", /one number or two columns/],
  ])("%j raises a question", async (text, option, message) => {
    expect(await refusal(() => readText(text))).toMatchObject({
      code: "ambiguous",
      field: `data.read.${option}`,
      message: expect.stringMatching(message),
    });
  });

  it("marks for a missing value are missing, and anything else is reported with its line", async () => {
    const cells = ["1.5", ".", "N/A", "null", "", "#N/A", "-", "abc", "2.5", "3.5", "4.5"];
    const text = `date,p,note\n${cells.map((cell, i) => `2024-01-${10 + i},${cell},"two\nlines"`).join("\n")}\n2024-01-99,7,x\n2024-01-25,8,x\n`;
    const { summary } = await readText(text);
    expect(summary.columns).toEqual([{ name: "p", missing: 7, min: 1.5, max: 8 }]);
    expect(summary.unread).toEqual([
      { line: 16, column: "p", text: "abc" },
      { line: 24, column: "date", text: "2024-01-99" },
    ]);
  });

  it("a row that an unquoted thousands separator has split is reported, not shifted", async () => {
    const { summary } = await readText(
      "date,p\n2024-01-26,990.5\n2024-01-29,998.5\n2024-01-30,1,002.5\n2024-01-31,999.5\n",
    );
    expect(summary).toMatchObject({ rows: 3, columns: [{ name: "p", min: 990.5 }], unread: [{ line: 4 }] });
  });

  it("repeats, gaps and the step are stated", async () => {
    const { notes } = (
      await readText("date,p\n2024-01-08,1\n2024-01-09,2\n2024-01-09,3\n2024-01-10,2\n2024-01-11,2\n2024-02-01,5\n")
    ).summary;
    expect(notes.join(" ")).toMatch(
      /1 row repeats a time, the first on 2024-01-09.*Trading days.*1 gap .* starts on 2024-01-11/,
    );
  });

  it.each([
    ["", /empty/],
    ["date,price\n", /no rows of data/],
    ["Dear reader,\nthis is a letter.\nIt has no table.\n", /text where numbers should be/],
    ["%PDF-1.7\n1 0 obj", /is a PDF/],
    ['{"prices": [1, 2]}', /is JSON/],
    ["\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x01\x02\x03 and then some more of a picture's bytes", /not text/],
    ["PK\x03\x04 broken", /archive/],
  ])("%j is refused in one sentence", async (text, cause) => {
    const { message } = await refusal(() => readText(text));
    expect(message).toMatch(cause);
    expect(message.replace(/"[^"]*"/g, "")).not.toMatch(/\. [A-Z]/);
  });

  it("a preview shows the grid and the roles even when reading stops at a question", async () => {
    const preview = await previewFile(
      { name: "a.csv", bytes: Buffer.from("Title\nd,p\n01/02/2024,1\n02/03/2024,2\n") },
      {},
    );
    expect(preview.rows.map(({ part }) => part)).toEqual(["skipped", "header", "data", "data"]);
    expect(preview).toMatchObject({
      error: { code: "ambiguous" },
      columns: [
        { type: "date", role: "time" },
        { type: "number", role: "value" },
      ],
    });
  });
});
