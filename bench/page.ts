// The page in Chromium: how soon it answers, and how long it stalls. It has no peer.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { median } from "../core/numerics/math/statistics.ts";
import { RandomStream } from "../core/numerics/random/stream.ts";
import { formatNumber } from "../core/base/text.ts";
import { samples } from "../data/samples/samples.ts";
import {
  allDrawn,
  button,
  fill,
  freshResult,
  importFile,
  launchBrowser,
  openPage,
  openSample,
  serve,
} from "../test/support/browser.ts";
import { marketFile, report, timed } from "./harness.ts";

const REPEATS: number = 5;

/** Before the page loads: keeps the gaps between its frames, and the moment of each drawing on a canvas. */
const WATCH: string = `
  Object.assign(window, { gaps: [], drawings: [] });
  let last = performance.now();
  const frame = () => { const now = performance.now(); gaps.push(now - last); last = now; requestAnimationFrame(frame); };
  frame();
  const { clearRect } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.clearRect = function (...args) { drawings.push(performance.now()); clearRect.apply(this, args); };`;

/** The longest gap between frames while `work` goes on, and the typical one. */
async function stalls(page: Page, work: () => Promise<unknown>): Promise<string[]> {
  // The gap that is under way began before the work did.
  await page.evaluate("new Promise(requestAnimationFrame).then(() => (gaps.length = 0))");
  await work();
  await page.waitForTimeout(300);
  const gaps = await page.evaluate<number[]>("gaps");
  return [Math.max(...gaps), median(gaps)].map((gap) => formatNumber(Math.round(gap)));
}

/** Milliseconds from typing a value to the first chart of its result, the pause after typing included. */
async function response(page: Page, field: string, values: (i: number) => string): Promise<string> {
  const times = [];
  for (let i = 0; i < REPEATS; i++) {
    await page.waitForTimeout(1200);
    await page.evaluate(
      "drawings.length = 0; addEventListener('input', () => (window.typed = performance.now()), { once: true, capture: true })",
    );
    await fill(page, field, values(i));
    await page.evaluate(
      "new Promise(function wait(done) { drawings.length > 0 ? done() : setTimeout(wait, 20, done); })",
    );
    times.push(await page.evaluate<number>("drawings[0] - typed"));
  }
  return formatNumber(Math.round(median(times)));
}

function largeFiles(folder: string): string[] {
  const random = new RandomStream(1);
  let level = 0;
  const series = Array.from(
    { length: 1e6 },
    (_, i) => `${1_600_000_000 + 60 * i},${(level += random.normal()).toFixed(3)}`,
  );
  const quotes = Array.from({ length: 20_000 }, (_, i) => {
    const bid = 100 * random.uniform();
    return `2025-${String(1 + (i % 10)).padStart(2, "0")}-17,${1000 + Math.floor(i / 10)},call,${bid.toFixed(2)},${(bid + 1).toFixed(2)}`;
  });
  return Object.entries({
    series: ["timestamp,price", ...series],
    quotes: ["expiry,strike,type,bid,ask", ...quotes],
  }).map(([name, lines]) => {
    writeFileSync(join(folder, `${name}.csv`), lines.join("\n"));
    return join(folder, `${name}.csv`);
  });
}

async function heavyWork(page: Page, folder: string): Promise<string[][]> {
  const [series, quotes] = largeFiles(folder);
  const rows: string[][] = [];
  const measure = async (name: string, work: () => Promise<unknown>): Promise<unknown> =>
    rows.push([name, ...(await stalls(page, work))]);
  await fill(page, "paths", "1e11");
  await button(page, "Run").click();
  await measure("A simulation on all cores, with its live chart", () => page.waitForTimeout(8000));
  await button(page, "Cancel").click();
  await measure("Importing a million rows, and showing them", async () => {
    await importFile(page, series);
    await page.getByLabel("Filter the rows").waitFor();
  });
  await page.locator("[data-chart] [role=img]").hover();
  await page.keyboard.down("Control");
  for (let turn = 0; turn < 4; turn++) await page.mouse.wheel(0, -400);
  await page.keyboard.up("Control");
  await measure("Panning that series", async () => {
    await page.mouse.down();
    await page.mouse.move(620, 350, { steps: 100 });
    await page.mouse.up();
  });
  await importFile(page, quotes);
  await page.getByText("20,000 rows").waitFor();
  await measure("Sorting, scrolling and filtering 20,000 quotes", async () => {
    await button(page, "bid").click();
    for (let turn = 0; turn < 30; turn++) await page.mouse.wheel(0, 15_000);
    await page.getByLabel("Filter the rows").pressSequentially("2025-03 strike>2500", { delay: 60 });
  });
  for (const [name, file, start] of [
    ["Estimating from 14,802 rates, and drawing the result", "series/pymle-10y-treasury.csv", /^Estimate Fit/],
    ["Calibrating 9,321 quotes, and drawing the result", "options/cboe-spx-2024-01-07.csv", /^Calibrate Fit/],
  ] as const) {
    const path = marketFile(file);
    if (path === undefined) continue;
    await importFile(page, path);
    await page.getByLabel("Filter the rows").waitFor();
    await measure(name, async () => {
      await page.getByRole("button", { name: start }).click();
      await freshResult(page);
      await allDrawn(page);
    });
  }
  return rows;
}

export async function benchPage(): Promise<void> {
  const [folder, browser] = [mkdtempSync(join(tmpdir(), "driftlab-bench-")), await launchBrowser({ webGl: false })];
  const launch = async (name: string): Promise<{ page: Page; stop: () => Promise<unknown> }> => {
    const { url, stop } = await serve(join(folder, `${name}.driftlab`));
    const { page } = await openPage(browser, url, { before: WATCH });
    await page.getByRole("button", { name: samples[0].title }).waitFor();
    return { page, stop: () => page.close().then(stop) };
  };
  const launches = [];
  for (let i = 0; i < REPEATS; i++) {
    const { seconds, value } = await timed(() => launch(`launch-${i}`), 1);
    launches.push(1000 * seconds);
    await value.stop();
  }
  const { page, stop } = await launch("work");
  const waits = [["From `driftlab serve` to a usable page", formatNumber(Math.round(median(launches)))]];
  for (const [sample, field, value] of [
    [0, "data.from", (i: number): string => `${2011 + i}-01-01`],
    [2, "spot", (i: number): string => `${1001 + i}`],
    [3, "parameters.K", (i: number): string => `${101 + i}`],
  ] as const) {
    await openSample(page, samples[sample].title);
    waits.push([`From an option to its chart: ${samples[sample].name}`, await response(page, field, value)]);
  }
  report(`The page, in milliseconds. Each is the median of ${REPEATS}`, ["Wait", "ms"], waits);
  report(
    "Gaps between the page's frames, in milliseconds",
    ["During", "Longest", "Median"],
    await heavyWork(page, folder),
  );
  await stop();
  await browser.close();
  rmSync(folder, { recursive: true });
}
