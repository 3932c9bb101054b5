// Remakes the manual's pictures from the synthetic samples, and the application's icon: npm run screenshot
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  allDrawn,
  button,
  choose,
  freshResult,
  launchBrowser,
  openPage,
  openSample,
  serve,
} from "../support/browser.ts";

const folder = mkdtempSync(join(tmpdir(), "driftlab-"));
const [server, browser] = [await serve(join(folder, "samples.driftlab")), await launchBrowser({ webGl: false })];
const { page } = await openPage(browser, server.url, { viewport: { width: 1360, height: 850 } });

async function picture(name, colorScheme) {
  await page.emulateMedia({ colorScheme });
  await page.mouse.move(0, 700);
  await allDrawn(page);
  await page.waitForTimeout(1000);
  await page.screenshot({ path: `docs/images/${name}.png` });
}

for (const title of ["Find a defended level", "Price an Asian call", "Estimate a short rate"])
  await openSample(page, title);
await picture("estimate", "dark");
await choose(page, "model", "Ornstein-Uhlenbeck");
await button(page, "Runs (2)").waitFor();
await freshResult(page);
await button(page, "Runs (2)").click();
await page.locator('[data-chart="diffusion"]').waitFor();
await picture("runs", "light");
await openSample(page, "Calibrate an option chain");
await picture("calibrate", "light");

const icon = await browser.newPage({ viewport: { width: 1024, height: 1024 } });
await icon.setContent(`<body style="margin: 100px">${readFileSync("src-renderer/shell/icon.svg", "utf8")}</body>`);
await icon.screenshot({ path: "assets/icon.png", omitBackground: true });

await browser.close();
await server.stop();
rmSync(folder, { recursive: true });
