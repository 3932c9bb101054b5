import { utils, write } from "@e965/xlsx";
import { expect, it } from "vitest";
import { readDataset } from "../../../data/import/read.ts";

/** Three days from a serial number, with rates that the sheet shows as 4.5%, 4.75% and 5%. */
function readRates(serial, date1904) {
  const rows = [0.045, 0.0475, 0.05].map((rate, i) => [
    { t: "n", v: serial + i, z: "yyyy-mm-dd" },
    { t: "n", v: rate, z: "0.00%" },
  ]);
  const book = utils.book_new(utils.aoa_to_sheet([["Date", "Rate"], ...rows]));
  book.Workbook = { WBProps: { date1904 } };
  return readDataset({ name: "rates.xlsx", bytes: write(book, { type: "buffer", bookType: "xlsx" }) });
}

it("a workbook's percentages are read as they are shown", async () => {
  expect([...(await readRates(45_292, false)).dataset.columns[0].values]).toEqual([4.5, 4.75, 5]);
});

// The 120 years from 1904 have 30 leap days.
it.each([
  ["1900", 45_292, false],
  ["1904", 120 * 365 + 30, true],
])("a workbook in the %s date system has its own serial number for a day", async (_, serial, date1904) => {
  expect((await readRates(serial, date1904)).summary).toMatchObject({ first: "2024-01-01", last: "2024-01-03" });
});
