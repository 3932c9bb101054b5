// What the journeys in Chromium share.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, expect } from "vitest";
import { downloaded, launchBrowser, openPage, pick, serve } from "./browser.ts";
import { scratchFolder } from "./data.ts";

/** `open` serves a workspace and shows its page until the test ends. A page that needs WebGL gets a browser of its own. */
export async function journeys() {
  const [folder, browsers, opened] = [scratchFolder(), [await launchBrowser({ webGl: false })], []];
  afterAll(() => Promise.all(browsers.map((browser) => browser.close())));
  afterEach(async () => {
    for (const { page, stop } of opened.splice(0)) await page.context().close().then(stop);
  });
  return {
    folder,
    browser: browsers[0],
    async open(name, { webGl = false } = {}) {
      const browser = browsers[webGl ? browsers.push(await launchBrowser()) - 1 : 0];
      const { url, stop } = await serve(join(folder, `${name}.driftlab`));
      return opened[opened.push({ ...(await openPage(browser, url, { reducedMotion: "reduce" })), url, stop }) - 1];
    },
    saved(name, text) {
      writeFileSync(join(folder, name), text);
      return join(folder, name);
    },
  };
}

export const heading = (page, text) => page.getByRole("heading", { level: 1, name: text }).waitFor();
export const valueOf = async (page, name) => Number(await page.locator(`[data-estimate="${name}"] .value`).innerText());
export const errorAt = (page, field) => page.locator(`[data-field="${field}"] [role=alert]`).innerText();
export const poll = (read, message) => expect.poll(read, { timeout: 30_000, message });

/** A chart is drawn when its canvas has coloured pixels, beyond the greys of its axes. */
export async function expectDrawn(page, ...ids) {
  const colouredPixels = (canvases) => {
    let count = 0;
    for (const canvas of canvases) {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      for (let i = 0; i < data.length; i += 4) if (data[i + 3] > 100 && Math.abs(data[i] - data[i + 2]) > 60) count++;
    }
    return count;
  };
  for (const id of ids)
    await poll(() => page.locator(`[data-chart="${id}"] canvas`).evaluateAll(colouredPixels), id).toBeGreaterThan(200);
}

export const exported = async (page, label) => String(await downloaded(page, () => pick(page, "Export", label)));
