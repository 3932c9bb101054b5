// Remakes the README's picture from a synthetic sample: npm run screenshot
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launchBrowser, openPage, serve } from "../support/browser.ts";

const folder = mkdtempSync(join(tmpdir(), "driftlab-"));
const [server, browser] = [await serve(join(folder, "samples.driftlab")), await launchBrowser()];
const { page } = await openPage(browser, server.url, { viewport: { width: 1360, height: 850 } });
for (const [sample, chart] of [
  ["Estimate a short rate", "qq"],
  ["Find a defended level", "path"],
  ["Price an Asian call", "fan-x"],
  ["Calibrate an option chain", "smile"],
]) {
  await page.getByTitle("Start page and samples").click();
  await page.getByRole("main").getByRole("button", { name: sample }).click();
  await page.locator(`[data-chart="${chart}"] canvas`).first().waitFor();
}
await page.mouse.move(0, 800);
await page.waitForTimeout(1000);
await page.screenshot({ path: "docs/images/calibrate.png" });
await browser.close();
await server.stop();
rmSync(folder, { recursive: true });
