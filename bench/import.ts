import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DAY, MINUTE, isoDate, isoMoment } from "../core/datasets/time.ts";
import { RandomStream } from "../core/numerics/random/stream.ts";
import { report, runAlone } from "./harness.ts";
import type { Measurement } from "./measure.ts";

interface Layout {
  readonly header: string;
  readonly line: (stamp: string, price: number, row: number) => string;
}

const bar = (price: number, row: number): string[] => [
  ...[0, 0.11, -0.13, 0.02].map((move) => (price + move).toFixed(2)),
  String(1000 + ((row * 7919) % 90_000)),
];

/** Synthetic minute bars, as three kinds of source would write them, and a long table of daily closes. */
const LAYOUTS: Readonly<Record<string, Layout>> = {
  "ISO time, OHLCV": {
    header: "time,open,high,low,close,volume",
    line: (stamp, price, row) => [stamp.slice(0, 19).replace("T", " "), ...bar(price, row)].join(),
  },
  "Day first, decimal commas": {
    header: "Datum;Eröffnung;Hoch;Tief;Schluss;Volumen",
    line: (stamp, price, row) =>
      [
        `${stamp.slice(0, 10).split("-").reverse().join(".")} ${stamp.slice(11, 16)}`,
        ...bar(price, row).map((cell) => cell.replace(".", ",")),
      ].join(";"),
  },
  "Epoch time, one price": {
    header: "timestamp,price",
    line: (stamp, price) => `${Date.parse(stamp)},${price.toFixed(4)}`,
  },
  "Long table, 200 symbols": {
    header: "date,symbol,close",
    line: (_, price, row) =>
      `${isoDate(Math.floor(row / 200) * DAY)},S${row % 200},${(price + (row % 200)).toFixed(2)}`,
  },
};

function write(path: string, { header, line }: Layout, rows: number): void {
  const random = new RandomStream(1);
  let price = 500;
  const lines = Array.from({ length: rows }, (_, row) =>
    line(isoMoment(Date.UTC(2020, 0, 1) + row * MINUTE), (price += 0.05 * random.normal()), row),
  );
  writeFileSync(path, `${header}\n${lines.join("\n")}\n`);
}

function best(what: string, path: string): Measurement {
  return [0, 1, 2].map(() => runAlone<Measurement>("measure.ts", what, path)).sort((a, b) => a.seconds - b.seconds)[0];
}

export function benchImport(): void {
  const folder = mkdtempSync(join(tmpdir(), "driftlab-bench-"));
  const rows = Object.entries(LAYOUTS).map(([name, layout]) => {
    const [small, large] = [1e5, 1e6].map((count) => {
      write(join(folder, `${count}.csv`), layout, count);
      return best("import", join(folder, `${count}.csv`));
    });
    const papa = best("papa", join(folder, `${1e6}.csv`));
    return [
      name,
      papa.seconds.toFixed(2),
      large.seconds.toFixed(2),
      (large.seconds / papa.seconds).toFixed(2),
      large.megabytes.toFixed(0),
      (large.seconds / small.seconds).toFixed(1),
    ];
  });
  rmSync(folder, { recursive: true });
  report(
    "A million rows, from the file to SQLite",
    ["Layout", "Papa Parse (s)", "Driftlab (s)", "Ratio", "Peak (MB)", "Against 100,000 rows"],
    rows,
  );
}
