import { expect, it } from "vitest";
import { rowFilter } from "../../../src-renderer/results/row-filter.ts";

const headings = { type: "Type", years: "Time (years)", vol: "Volatility", atmVol: "ATM volatility" };
const columns = Object.entries(headings).map(([name, heading]) => ({ name, heading }));
const rows = [
  { type: "call", years: 1, vol: 0.3, atmVol: 0.1 },
  { type: "put", years: 2, vol: 0.1, atmVol: 0.3 },
];

it.each(["atmVol > 0.2", "ATM volatility > 0.2", "volatility<0.2", "put time >= 2", "years = 2 type = put"])(
  "the filter %j knows a column by its name or its heading",
  (query) => expect(rows.filter(rowFilter(query, columns))).toEqual([rows[1]]),
);
