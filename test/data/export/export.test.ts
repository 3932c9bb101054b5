import { read, utils } from "@e965/xlsx";
import * as fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../../core/analyses/run.ts";
import { tableText } from "../../../core/presentation/text/table-text.ts";
import { exportResult } from "../../../data/export/export.ts";
import { samples } from "../../../data/samples/samples.ts";
import { readText, refusal } from "../../support/data.ts";

const { dataset } = await readText(samples[0].file.text().replace("rate", "<script>alert(1)</script>"));
const result = await runAnalysis({ analysis: "estimate" }, dataset);

describe("an export", () => {
  it("as JSON reads back as the result", async () => {
    expect(JSON.parse(await exportResult(result, "json"))).toEqual(result);
  });

  it("as CSV holds every digit of the parameters, or any table", async () => {
    const rowsOf = async (table?) =>
      Papa.parse(await exportResult(result, "csv", table), { header: true, dynamicTyping: true, skipEmptyLines: true })
        .data;
    const { value, stdError, low, high, method, corrected } = result.estimates.kappa;
    expect((await rowsOf())[0]).toEqual({ name: "kappa", value, stdError, low, high, method, corrected });
    expect(await rowsOf("qq")).toEqual(result.tables.qq);
    expect((await refusal(() => rowsOf("residual"))).message).toMatch(/Did you mean "residuals"/);
  });

  it.each(["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1", " =1", "=1\n+1"])(
    "as CSV or cells makes no formula of %j",
    (text) => {
      for (const [format, delimiter] of [
        ["csv", ","],
        ["tsv", "\t"],
      ])
        expect(
          Papa.parse(tableText([{ [text]: text, number: -2 }], format), {
            delimiter,
            newline: "\n",
            skipEmptyLines: true,
          }).data,
        ).toEqual([
          [`'${text}`, "number"],
          [`'${text}`, "-2"],
        ]);
    },
  );

  it("as CSV reads back as any text that it was given", async () => {
    const text = fc.string({ unit: fc.constantFrom(...'a ,;"\n\té') }).map((rest) => `a${rest}`);
    const readsBack = (a, b) =>
      expect(Papa.parse(tableText([{ a, b }], "csv"), { delimiter: ",", newline: "\n" }).data[1]).toEqual([a, b]);
    await fc.assert(
      fc.property(text, text, (a, b) => void readsBack(a, b)),
      { seed: 1 },
    );
  });

  it("as LaTeX escapes text and sets numbers", () => {
    expect(tableText([{ name: "\\input{x} & 5%", value: -1.5e-9 }], "tex").split("\n")).toEqual([
      "\\begin{tabular}{lr}",
      "\\hline",
      "name & value \\\\",
      "\\hline",
      "\\textbackslash{}input\\{x\\} \\& 5\\% & $-1.5 \\times 10^{-9}$ \\\\",
      "\\hline",
      "\\end{tabular}",
      "",
    ]);
  });

  it("as a workbook has a sheet for each table", async () => {
    const book = read(await exportResult(result, "xlsx"));
    expect(new Set(book.SheetNames)).toEqual(
      new Set(["estimates", "notes", "covariance", "columns", ...Object.keys(result.tables)]),
    );
    expect(utils.sheet_to_json(book.Sheets.estimates)[0].value).toBe(result.estimates.kappa.value);
  });

  it("as a workbook gives titles and units after the keys that programs read", async () => {
    const { estimates, columns } = read(await exportResult(result, "xlsx")).Sheets;
    const [head] = utils.sheet_to_json(estimates, { header: 1 });
    expect(head.join(" ")).toBe("name value stdError low high method corrected title unit meaning");
    const rows = utils.sheet_to_json(estimates);
    expect(rows.find(({ name }) => name === "halfLife")).toMatchObject({ title: "Half-life", unit: "years" });
    expect(rows.find(({ name }) => name === "aic").title).toBe("AIC");
    const lag = { sheet: "autocorrelation", table: "Autocorrelation", column: "lag", title: "Lag", unit: "steps" };
    expect(utils.sheet_to_json(columns)).toContainEqual(lag);
  });

  it("as a report has the equation and the charts, with the file's text inert", async () => {
    const html = await exportResult(result, "html");
    expect(html.match(/<svg/g)).toHaveLength(11);
    for (const { message } of result.checks) expect(html.split(`<td>${message.slice(0, 40)}`)).toHaveLength(2);
    expect(html).toContain("<math");
    expect(html).not.toContain("<script");
  });
});
