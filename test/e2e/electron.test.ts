import { join } from "node:path";
import { _electron } from "playwright-core";
import { expect, it } from "vitest";
import { hasDisplay, installedElectron } from "../../src-main/cli/electron.ts";
import { freshResult } from "../support/browser.ts";
import { scratchFolder } from "../support/data.ts";

const folder = scratchFolder();

it("the desktop window runs a sample with no access to Node", async ({ skip }) => {
  const executablePath = installedElectron();
  skip(executablePath === undefined, "Electron's binary is not installed; `npx install-electron` fetches it");
  skip(!hasDisplay(), "there is no display");
  const asRoot = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
  const app = await _electron.launch({
    executablePath,
    args: [...asRoot, `--user-data-dir=${folder}`, ".", join(folder, "smoke.driftlab")],
  });
  try {
    const page = await app.firstWindow();
    await page.getByRole("button", { name: /Estimate a short rate/ }).click();
    await freshResult(page);
    expect(await page.evaluate(() => [typeof require, typeof process, typeof window.desktop.onCommand])).toEqual([
      "undefined",
      "undefined",
      "function",
    ]);
  } finally {
    await app.close();
  }
});
