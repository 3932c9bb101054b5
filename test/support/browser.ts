import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const launcher = fileURLToPath(new URL("../../bin/driftlab.js", import.meta.url));

/** The Chromium that npm installed on Linux x64, and an installed Chrome elsewhere. */
export async function launchBrowser() {
  const args = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];
  if (process.platform !== "linux" || process.arch !== "x64") return chromium.launch({ channel: "chrome", args });
  const { default: bundled } = await import("@sparticuz/chromium");
  return chromium.launch({ executablePath: await bundled.executablePath(), args });
}

/** Starts the built `driftlab serve`. */
export async function serve(workspace) {
  const child = spawn(process.execPath, [launcher, "serve", "--port", "0", "--workspace", workspace], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [url] = await once(createInterface({ input: child.stdout }), "line");
  const stop = async () => child.exitCode === null && child.kill() && (await once(child, "exit"));
  return { url, stop };
}

/** A page that records every console error and uncaught exception in `errors`. */
export async function openPage(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
  const errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.message));
  page.setDefaultTimeout(30_000);
  await page.goto(url);
  return { page, errors };
}

export async function chooseFile(page, path) {
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("navigation").getByRole("button", { name: "Import", exact: true }).click();
  await (await chooser).setFiles(path);
}

export async function importFile(page, path) {
  await chooseFile(page, path);
  await page.getByRole("dialog").getByRole("button", { name: "Import", exact: true }).click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
}

export async function choose(page, field, label) {
  await page.locator(`[data-field="${field}"] .n-select`).click();
  await page.keyboard.type(label);
  await page.locator(".n-base-select-option:visible", { hasText: label }).first().click();
}

export function fill(page, field, text) {
  return page.locator(`[data-field="${field}"]`).locator("input, textarea").fill(text);
}

/** Waits for a result that matches the options. */
export function freshResult(page) {
  return page.locator(".result:not(.stale) [data-chart] canvas").first().waitFor();
}

/** Drags on a chart between two places, given as shares of its width and height. */
export async function drag(page, id, from, to) {
  const chart = page.locator(`[data-chart="${id}"] [role=img]`);
  await chart.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await chart.boundingBox();
  await page.mouse.move(x + from[0] * width, y + from[1] * height);
  await page.mouse.down();
  await page.mouse.move(x + to[0] * width, y + to[1] * height, { steps: 5 });
  await page.mouse.up();
}
