import { read, utils } from "@e965/xlsx";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../../core/analyses/registry.ts";
import { exportResult } from "../../../data/export/export.ts";
import { toCsv } from "../../../data/export/tables.ts";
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

  it("as CSV turns no text into a formula", () => {
    expect(toCsv([{ text: "=1+1", number: -2 }])).toBe('text,number\n"\'=1+1",-2\n');
  });

  it("as a workbook has a sheet for each table", async () => {
    const book = read(await exportResult(result, "xlsx"));
    expect(book.SheetNames).toEqual(["estimates", "notes", ...Object.keys(result.tables)]);
    expect(utils.sheet_to_json(book.Sheets.estimates)[0].value).toBe(result.estimates.kappa.value);
  });

  it("as a report has the equation and the charts, with the file's text inert", async () => {
    const html = await exportResult(result, "html");
    expect(html.match(/<svg/g)).toHaveLength(11);
    for (const { message } of result.checks) expect(html.split(`<td>${message.slice(0, 40)}`)).toHaveLength(2);
    expect(html).toContain("<math");
    expect(html).not.toContain("<script");
  });
});
