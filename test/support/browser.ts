import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium, type Browser, type BrowserContextOptions, type Locator, type Page } from "playwright-core";

export const launcher = fileURLToPath(new URL("../../bin/driftlab.js", import.meta.url));

/** The Chromium that npm installed on Linux x64, and an installed Chrome elsewhere. */
export async function launchBrowser({ webGl = true }: { webGl?: boolean } = {}): Promise<Browser> {
  // Software WebGL also puts all other drawing on an emulated graphics card, which is slow.
  const args = webGl ? ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"] : ["--disable-gpu"];
  if (process.platform !== "linux" || process.arch !== "x64") return chromium.launch({ channel: "chrome", args });
  const { default: bundled } = await import("@sparticuz/chromium");
  return chromium.launch({ executablePath: await bundled.executablePath(), args });
}

/** Starts the built `driftlab serve`. */
export async function serve(
  workspace: string,
): Promise<{ url: string; stop: () => Promise<unknown>; child: ChildProcess }> {
  // The list of recent workspaces goes beside this one, and not into the user's own data folder.
  const env = { ...process.env, XDG_DATA_HOME: dirname(workspace) };
  const child = spawn(process.execPath, [launcher, "serve", "--port", "0", "--workspace", workspace], {
    stdio: ["ignore", "pipe", "inherit"],
    env,
  });
  const [url] = await once(createInterface({ input: child.stdout }), "line");
  const stop = async () =>
    child.exitCode === null && child.signalCode === null && child.kill() && (await once(child, "exit"));
  return { url, stop, child };
}

/** A page that records in `errors` every console error, uncaught exception and request to another host. */
export async function openPage(
  browser: Browser,
  url: string,
  { before, ...options }: BrowserContextOptions & { before?: string | (() => void) } = {},
) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const page = await (
    await browser.newContext({ viewport: { width: 1440, height: 900 }, permissions, ...options })
  ).newPage();
  if (before) await page.addInitScript(before);
  const errors: string[] = [];
  page.on(
    "request",
    (request) =>
      /^https?:/.test(request.url()) && !request.url().startsWith(new URL(url).origin) && errors.push(request.url()),
  );
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.message));
  // With a listener from the start, a key that opens the file dialog cannot outrun its interception.
  page.on("filechooser", () => undefined);
  page.setDefaultTimeout(30_000);
  await page.goto(url);
  return { page, errors };
}

export async function chooseFile(page: Page, path: string) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page.getByRole("navigation"), "Import").click(),
  ]);
  await chooser.setFiles(path);
}

export async function importFile(page: Page, path: string) {
  await chooseFile(page, path);
  await page.getByRole("dialog").getByRole("button", { name: "Import", exact: true }).click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
}

export async function choose(page: Page, field: string, label: string) {
  await page.locator(`[data-field="${field}"] .n-select`).click();
  await page.keyboard.type(label);
  await page.locator(".n-base-select-option:visible", { hasText: label }).first().click();
}

export function fill(page: Page, field: string, text: string) {
  return page.locator(`[data-field="${field}"]`).locator("input, textarea").fill(text);
}

/** Waits for a result that matches the options. */
export function freshResult(page: Page) {
  return page.locator(".result:not(.stale) [data-chart] canvas").first().waitFor();
}

/** Waits until every chart on the page has had its turn. */
export async function allDrawn(page: Page) {
  await page.locator("[data-chart]:not(:has(canvas))").first().waitFor({ state: "detached" });
}

export async function openSample(page: Page, title: string) {
  await page.getByTitle("Start page and samples").click();
  await page.getByRole("main").getByRole("button", { name: title }).click();
  await freshResult(page);
}

export const button = (scope: Page | Locator, name: string) => scope.getByRole("button", { name, exact: true });

/** Chooses from the menu of the button that has this name. */
export async function pick(page: Page, menu: string, item: string) {
  await page.getByRole("button", { name: menu, exact: true }).click();
  await page.getByRole("menu", { name: menu, exact: true }).getByRole("menuitem", { name: item }).click();
  await page.getByRole("menu").waitFor({ state: "detached" });
}

/** The bytes of the file that `act` downloads. */
export async function downloaded(page: Page, act: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return readFileSync(await download.path());
}

/** Drags on a chart between two places, given as shares of its width and height. */
export async function drag(page: Page, id: string, from: number[], to: number[]) {
  const chart = page.locator(`[data-chart="${id}"] [role=img]`);
  await chart.scrollIntoViewIfNeeded();
  const { x, y, width, height } = (await chart.boundingBox()) ?? { x: NaN, y: NaN, width: NaN, height: NaN };
  await page.mouse.move(x + from[0] * width, y + from[1] * height);
  await page.mouse.down();
  await page.mouse.move(x + to[0] * width, y + to[1] * height, { steps: 5 });
  await page.mouse.up();
}
