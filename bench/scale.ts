// Each analysis at its usual size and at ten times that, on synthetic inputs.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { utils, write } from "@e965/xlsx";
import { normalCdf } from "../core/numerics/math/normal.ts";
import { RandomStream } from "../core/numerics/random/stream.ts";
import { formatNumber } from "../core/base/text.ts";
import { gbm } from "./contracts.ts";
import { report, runAlone } from "./harness.ts";
import type { Measurement } from "./measure.ts";
import { cirValues, slowOu } from "./studies.ts";

type Cells = (string | number)[][];

function series(rows: number, columns: number): Cells {
  const values = Array.from({ length: columns }, (_, i) => cirValues(2, 32, 1 / 252, rows, new RandomStream(1, i)));
  const lines = Array.from({ length: rows }, (_, row) => [
    row / 252,
    ...values.map((own) => Number(own[row].toPrecision(6))),
  ]);
  return [["t", ...values.map((_, i) => `rate${i}`)], ...lines];
}

/** Calls and puts at ten expiries, around Black's prices at a volatility of 20%. */
function chain(quotes: number): Cells {
  const lines = Array.from({ length: quotes / 2 }, (_, i): Cells => {
    const years = (1 + (i % 10)) / 5;
    const spread = 0.2 * Math.sqrt(years);
    const strike = Number((1000 * Math.exp(spread * ((10 * i) / quotes - 2.5))).toFixed(2));
    const reach = Math.log(1000 / strike) / spread + spread / 2;
    const call = 1000 * normalCdf(reach) - strike * normalCdf(reach - spread);
    return Object.entries({ call, put: call - 1000 + strike }).map(([type, price]) => [
      years,
      strike,
      type,
      ...[-0.1, 0.1].map((side) => (price + side).toFixed(3)),
    ]);
  });
  return [["years", "strike", "type", "bid", "ask"], ...lines.flat()];
}

export function benchScale(): void {
  const folder = mkdtempSync(join(tmpdir(), "driftlab-bench-"));
  const on = (cells: Cells, name: string = "data.csv"): object => {
    const contents = name.endsWith("csv")
      ? cells.join("\n")
      : (write(utils.book_new(utils.aoa_to_sheet(cells)), { type: "buffer", compression: true }) as Buffer);
    writeFileSync(join(folder, name), contents);
    return { data: { path: join(folder, name) } };
  };
  const cases: [name: string, usual: number, spec: (size: number) => object][] = [
    ["Estimate, rows", 1e4, (rows): object => ({ analysis: "estimate", model: "cir", ...on(series(rows, 1)) })],
    [
      "The same from a workbook of six columns",
      1e4,
      (rows): object => ({ analysis: "estimate", model: "cir", ...on(series(rows, 5), "data.xlsx") }),
    ],
    ["Skew, rows", 1e4, (rows): object => ({ analysis: "skew", ...on(series(rows, 1)) })],
    ["Calibrate, quotes", 4000, (quotes): object => ({ analysis: "calibrate", ...on(chain(quotes)) })],
    [
      "Simulate, paths of 64 steps",
      1e6,
      (paths): object => ({
        analysis: "simulate",
        model: gbm(0.05, 0.2),
        steps: 64,
        payoff: "max(average(x) - 100, 0)",
        paths,
      }),
    ],
    ["Five series, rows", 5000, (rows): object => ({ analysis: "joint", ...on(series(rows, 5)) })],
    ["Long run, years", 1e4, (horizon): object => ({ analysis: "long-run", model: slowOu, horizon })],
    [
      "Sample, draws",
      1e5,
      (draws): object => ({ analysis: "sample", law: { name: "gamma", parameters: { shape: 5 } }, draws }),
    ],
  ];
  const rows = cases.map(([name, usual, spec]) => {
    const runs = [usual, 10 * usual].map((size) =>
      runAlone<Measurement>("measure.ts", "analyse", JSON.stringify(spec(size))),
    );
    return [
      name,
      formatNumber(usual),
      ...runs.flatMap(({ seconds, megabytes }) => [formatNumber(seconds, 2), megabytes.toFixed(0)]),
    ];
  });
  rmSync(folder, { recursive: true });
  report("Time and peak memory on one thread", ["Analysis", "Usual size", "s", "MB", "Ten times, s", "MB"], rows);
}
