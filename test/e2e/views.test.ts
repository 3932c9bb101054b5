import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import { afterAll, afterEach, describe, expect, it, vi } from "vitest";
import { samples } from "../../data/samples/samples.ts";
import {
  allDrawn,
  button,
  choose,
  chooseFile,
  downloaded,
  fill,
  freshResult,
  launchBrowser,
  openPage,
  openSample,
  pick,
  serve,
} from "../support/browser.ts";
import { scratchFolder } from "../support/data.ts";
import { recordCanvasText, textFaults } from "../support/layout.ts";

const folder = scratchFolder();
const [browser, server] = await Promise.all([launchBrowser({ webGl: false }), serve(join(folder, "views.driftlab"))]);
const { page, errors } = await openPage(browser, server.url, { before: recordCanvasText, reducedMotion: "reduce" });
afterAll(() => browser.close().then(server.stop));
afterEach(() => expect(errors.splice(0)).toEqual([]));

const SMALL = { width: 1280, height: 720 };
const LARGE = { width: 1920, height: 1080 };
const faults = () => page.evaluate(textFaults);

/** In light and dark at both sizes. Set DRIFTLAB_SHOTS to a folder to keep a picture of each. */
async function expectSound(name) {
  await page.mouse.move(0, 0);
  for (const [colorScheme, size] of [
    ["light", SMALL],
    ["light", LARGE],
    ["dark", LARGE],
    ["dark", SMALL],
  ]) {
    await Promise.all([page.emulateMedia({ colorScheme }), page.setViewportSize(size)]);
    await allDrawn(page);
    await page.waitForFunction(
      () =>
        document.getAnimations().length === 0 &&
        [...document.querySelectorAll("[role=img] canvas")].every(
          (canvas) => canvas.clientWidth === canvas.closest("[role=img]").clientWidth,
        ),
    );
    const label = `${name} ${colorScheme} ${size.width}`;
    if (process.env.DRIFTLAB_SHOTS) await page.screenshot({ path: join(process.env.DRIFTLAB_SHOTS, `${label}.png`) });
    // Charts take turns to redraw, so the first look may be too early.
    await vi.waitUntil(async () => (await faults()).length === 0, 3000).catch(() => undefined);
    expect.soft(await faults(), label).toEqual([]);
    if (size === LARGE) continue;
    // The themes differ only in their colours.
    const runOnly = colorScheme === "dark" ? ["color-contrast"] : undefined;
    const { violations } = await new AxeBuilder({ page })
      .setLegacyMode()
      .options({ resultTypes: ["violations"], runOnly })
      .analyze();
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect
      .soft(
        serious.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`),
        label,
      )
      .toEqual([]);
  }
}

describe("every view has no clipped or overlapping text, and no serious axe finding", () => {
  it("by checks that see such faults", async () => {
    await page.getByRole("main").waitFor();
    await page.evaluate(() => {
      const html =
        '<p style="width:30px;overflow:hidden">Unbreakable</p><p>Under</p><p style="margin-top:-18px">Over</p>';
      document.querySelector("main > div").insertAdjacentHTML("afterbegin", `<div id="faulty">${html}</div>`);
    });
    expect(await faults()).toEqual(['"Unbreakable" is cut off', '"Under" overlaps "Over"']);
    await page.locator("#faulty").evaluate((element) => element.remove());
  });

  it("the start page", () => expectSound("start"));

  it.each([samples[0].file, samples[2].file])("the import and the dataset of $name", async ({ name, text }) => {
    writeFileSync(join(folder, name), text());
    await chooseFile(page, join(folder, name));
    await page.getByRole("dialog").locator("canvas").waitFor();
    await expectSound(`import ${name}`);
    await button(page.getByRole("dialog"), "Import").click();
    await page.getByRole("dialog").waitFor({ state: "detached" });
    await page.getByLabel("Filter the rows").waitFor();
    await expectSound(`dataset ${name}`);
  });

  it.each(samples)("$name, where each option has a line of help, through to its report", async ({ name, title }) => {
    await openSample(page, title);
    await page.locator("details").evaluateAll((all) => all.forEach((details) => (details.open = true)));
    const unhelped = (fields) =>
      fields.filter((field) => !field.querySelector(":scope > p")?.innerText).map((field) => field.innerText);
    expect.soft(await page.locator(".options-pane [data-field]").evaluateAll(unhelped)).toEqual([]);
    await expectSound(name);
    const report = String(await downloaded(page, () => pick(page, "Export", "HTML report")));
    expect(report).toContain(await page.locator("[data-estimate] .value").first().innerText());
    expect(report).toContain("<svg");
  });

  it("the runs compared", async () => {
    await openSample(page, samples[0].title);
    await choose(page, "model", "Ornstein-Uhlenbeck");
    await button(page, "Runs (2)").waitFor();
    await freshResult(page);
    await button(page, "Runs (2)").click();
    await page.locator('[data-chart="diffusion"]').waitFor();
    await expectSound("runs");
  });

  it("a refusal over a stale result", async () => {
    await openSample(page, samples[3].title);
    await fill(page, "payoff", "max(averge(x) - K, 0)");
    await page.getByText("No result for these options").waitFor();
    await expectSound("refused");
  });

  it.each([
    ["the palette", "Control+k"],
    ["the workspaces", "Control+o"],
  ])("%s", async (name, keys) => {
    await page.getByTitle("Start page and samples").click();
    await page.keyboard.press(keys);
    await page.getByRole("dialog").waitFor();
    await expectSound(name);
    await page.keyboard.press("Escape");
    await page.getByRole("dialog").waitFor({ state: "detached" });
  });
});
