import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { samples } from "../../data/samples/samples.ts";
import { ServiceHost } from "../../src-main/desktop/service-host.ts";
import {
  allDrawn,
  button,
  choose,
  downloaded,
  drag,
  fill,
  freshResult,
  importFile,
  openPage,
  openSample,
  pick,
} from "../support/browser.ts";
import { expectDrawn, heading, journeys, poll, valueOf } from "../support/workbench.ts";

const { folder, browser, open, saved } = await journeys();
const lines = samples[0].file.text().split("\n");
const ratesTo = (rows) => saved(`rates-${rows}.csv`, lines.slice(0, rows + 1).join("\n"));
const listed = (page) => page.getByRole("navigation").locator(".entry .name").allInnerTexts();
const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

async function givingFile(page, path, act) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), act()]);
  await chooser.setFiles(path);
}

describe("working in the page", () => {
  it("goes from a file to an export by keyboard alone", async () => {
    const { page, errors } = await open("keyboard");
    const { keyboard } = page;
    const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.innerText);
    const tabTo = async (name) => {
      for (let presses = 0; presses < 60 && !name.test(await focused()); presses++) await keyboard.press("Tab");
      expect(await focused()).toMatch(name);
    };
    await page.getByRole("main").waitFor();
    await givingFile(page, ratesTo(900), () => keyboard.press("Control+i"));
    await poll(focused).toBe("Import");
    await keyboard.press("Enter");
    await heading(page, "rates-900.csv");
    await tabTo(/^Estimate\n/);
    await keyboard.press("Enter");
    await freshResult(page);
    await tabTo(/^Model$/);
    await keyboard.press("Enter");
    await keyboard.type("Cox");
    await page.locator(".n-base-select-option--pending", { hasText: "Cox" }).waitFor();
    await keyboard.press("Enter");
    await heading(page, "Cox-Ingersoll-Ross fit");
    await tabTo(/^Export$/);
    const json = await downloaded(page, async () => {
      for (const key of ["Enter", "ArrowDown", "Enter"]) await keyboard.press(key, { delay: 100 });
    });
    expect(JSON.parse(json).spec.model).toBe("cir");
    await keyboard.press("Control+k");
    await page.getByRole("combobox", { name: "Command" }).waitFor();
    await keyboard.type("simulate this");
    await keyboard.press("Enter");
    await heading(page, "Simulation under Cox");
    await keyboard.press("Alt+ArrowUp");
    await heading(page, "Cox-Ingersoll-Ross fit");
    await keyboard.press("Control+Shift+L");
    await poll(() => clipboard(page)).toBe("driftlab estimate rates-900.csv --model cir");
    expect(errors).toEqual([]);
  });

  it("changes no option by a shortcut, whatever control has the focus", async () => {
    const { page, errors } = await open("shortcuts");
    await openSample(page, samples.find(({ spec }) => spec.analysis === "simulate").title);
    const box = page.getByRole("checkbox", { name: "Risk-neutral" });
    const select = page.locator('[data-field="model"] .n-select [tabindex="0"]').first();
    const fold = page.locator("summary", { hasText: "Barrier" }).first();
    const state = () =>
      page.evaluate(() => [
        ...[...document.querySelectorAll("[role=checkbox]")].map((each) => each.ariaChecked),
        document.querySelectorAll("details[open], [aria-expanded=true], .n-base-select-menu").length,
      ]);
    const before = await state();
    for (const control of [box, select, fold]) {
      await control.focus();
      await page.keyboard.press("Control+Enter");
      expect(await state()).toEqual(before);
      // Control may come up first.
      for (const key of ["Control", "Enter"]) await page.keyboard.down(key);
      for (const key of ["Control", "Enter"]) await page.keyboard.up(key);
      expect(await state()).toEqual(before);
    }
    await box.focus();
    await page.keyboard.press("Enter");
    expect(await state()).not.toEqual(before);
    expect(errors).toEqual([]);
  });

  it("takes a dropped file to a result in two clicks, and renames, annotates, reorders and deletes with undo", async () => {
    const { page, errors } = await open("editing");
    await page.getByRole("main").waitFor();
    await page.evaluate((text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], "rates.csv"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, lines.slice(0, 400).join("\n"));
    await button(page.getByRole("dialog"), "Import").click();
    await page.getByRole("button", { name: /^Estimate Fit/ }).click();
    await freshResult(page);

    await page.keyboard.press("F2");
    await page.keyboard.type("Desk fit\n");
    await pick(page, "Actions", "Write a note");
    await page.getByLabel("Note", { exact: true }).fill("Checked");
    await pick(page, "Actions", "Duplicate");
    await poll(() => listed(page)).toEqual(["rates", "Desk fit", "Desk fit copy"]);
    expect(await page.getByLabel("Note", { exact: true }).inputValue()).toBe("Checked");
    await button(page, "Desk fit copy").dragTo(button(page, "Desk fit"));
    await poll(() => listed(page)).toEqual(["rates", "Desk fit copy", "Desk fit"]);
    await page.getByRole("navigation").locator(".dataset").click();
    await pick(page, "Actions", "Delete");
    await poll(() => listed(page)).toEqual([]);
    await button(page, "Undo").click();
    await poll(() => listed(page)).toEqual(["rates", "Desk fit copy", "Desk fit"]);
    await page.keyboard.press("Control+z");
    await poll(() => listed(page)).toEqual(["rates", "Desk fit", "Desk fit copy"]);

    await page.keyboard.press("Control+o");
    await page.getByLabel("New workspace").fill("Café desk");
    await button(page, "Create").click();
    await button(page, "Café desk").click();
    expect(await listed(page)).toEqual([]);
    await page
      .getByRole("dialog")
      .getByRole("button", { name: /^editing/ })
      .click();
    await button(page, "Desk fit copy").waitFor();
    expect(errors).toEqual([]);
  });

  it("refreshes a dataset, charts and compares the runs, and restores one", async () => {
    const { page, errors } = await open("runs");
    await importFile(page, ratesTo(700));
    await page.getByRole("button", { name: /^Estimate Fit/ }).click();
    await heading(page, "fit of");
    await choose(page, "model", "Cox-Ingersoll-Ross");
    await heading(page, "Cox-Ingersoll-Ross fit");
    const first = await valueOf(page, "sigma");
    await givingFile(page, ratesTo(1400), () => page.keyboard.press("Control+u"));
    await button(page.getByRole("dialog"), "Refresh").click();
    await button(page, "Runs (3)").waitFor();
    await choose(page, "model", "Ornstein-Uhlenbeck");
    await button(page, "Runs (4)").click();
    await expectDrawn(page, "history-kappa", "diffusion");
    expect(await page.locator(".changes").allInnerTexts()).toEqual([
      "model: ou",
      "New data",
      "model: cir",
      "First run",
    ]);
    await page.getByLabel("Compare run 2").check();
    await poll(() => page.getByRole("region", { name: "Runs compared" }).innerText()).toMatch(
      /Observations\s+700\s+1,400\s+1,400/,
    );
    expect(await page.getByRole("region", { name: "Runs compared" }).innerText()).toContain(`${first}`);
    await button(page, "Restore run 3").click();
    await heading(page, "Cox-Ingersoll-Ross fit");
    expect(await page.locator('[data-field="model"]').innerText()).toContain("Cox-Ingersoll-Ross");
    expect(errors).toEqual([]);
  });

  it("zooms charts, links their cursors, and gives out tables and pictures", async () => {
    const { page, errors } = await open("getting-out");
    await openSample(page, samples[0].title);
    await allDrawn(page);
    const chart = page.locator('[data-chart="series"]');
    await chart.locator("[role=img]").hover();
    await page.locator('[data-chart="rolling-kappa"] .linked').waitFor({ state: "attached" });
    await page.keyboard.down("Control");
    await page.mouse.wheel(0, -400);
    await page.keyboard.up("Control");
    await button(chart, "Reset zoom").click();
    await button(chart, "Reset zoom").waitFor({ state: "detached" });
    const fromChart = (item) => downloaded(page, () => pick(page, "Save or zoom the chart The series", item));
    expect((await fromChart("Save as PNG")).toString("latin1", 1, 4)).toBe("PNG");
    expect(String(await fromChart("Save as SVG"))).toMatch(/^<svg[^]*>Observed</);
    expect(String(await fromChart("Save as CSV"))).toContain(`Observed,2010-01-04,${Number(lines[1].split(",")[1])}\n`);

    await pick(page, "Copy or save the table Estimates", "Copy as LaTeX");
    await poll(() => clipboard(page)).toMatch(/^\\begin\{tabular\}[^]*kappa & \$1\.4/);
    await page.getByLabel("Filter the rows").fill("2017- value > 8.3");
    await button(page, "Value").click();
    await pick(page, "Copy or save the table series", "Copy as cells");
    const high = lines
      .map((line) => line.split(","))
      .filter(([date, value]) => date.startsWith("2017-") && value > 8.3);
    expect(high.length).toBeGreaterThan(1);
    const cells = high.sort((a, b) => a[1] - b[1]).map(([date, value]) => `${date}\t${Number(value)}\n`);
    await poll(() => clipboard(page)).toBe(`time\tvalue\n${cells.join("")}`);
    expect(errors).toEqual([]);
  });

  it("fetches every point of a long series as it is zoomed into, and follows a drag", async () => {
    const { page, errors } = await open("panning");
    await importFile(
      page,
      saved(
        "long.csv",
        ["t,price", ...Array.from({ length: 20_000 }, (_, i) => `${i},${Math.sin(i * i).toFixed(4)}`)].join("\n"),
      ),
    );
    const menu = "Save or zoom the chart price";
    const times = async () => {
      await pick(page, menu, "Copy as cells");
      return (await clipboard(page))
        .trim()
        .split("\n")
        .slice(1)
        .map((line) => Number(line.split("\t")[1]));
    };
    const span = async () =>
      times().then((all) => ({ first: all[0], isWhole: all.at(-1) - all[0] + 1 === all.length }));
    expect(await span()).toEqual({ first: 0, isWhole: false });
    for (let step = 0; step < 5; step++) await pick(page, menu, "Zoom in");
    await poll(span).toMatchObject({ isWhole: true });
    const { first } = await span();
    await drag(page, "sketch", [0.8, 0.5], [0.3, 0.5]);
    // Half the width is half of the 625 points in view.
    await poll(async () => (await span()).first - first).toBeGreaterThan(280);
    expect([(await span()).isWhole, errors]).toEqual([true, []]);
  });

  it("shows hostile names as text", async () => {
    const { page, errors } = await open("inert");
    const markup = "<img src=x onerror=console.error(1)>";
    const rows = samples[4].file
      .text()
      .split("\n")
      .slice(1, 300)
      .map((line) => line.split(",").slice(0, 3).join());
    await importFile(page, {
      name: `${markup}.csv`,
      mimeType: "text/csv",
      buffer: Buffer.from([`date,__proto__,${markup}`, ...rows].join("\n")),
    });
    await pick(page, "Actions", "Write a note");
    await page.getByLabel("Note", { exact: true }).fill(markup);
    await page.getByRole("button", { name: /^Estimate Fit/ }).click();
    for (const column of ["__proto__", markup]) {
      await choose(page, "data.column", column);
      await heading(page, column);
      await allDrawn(page);
      await page.locator('[data-chart="series"] [role=img]').hover();
    }
    expect(await listed(page)).toEqual([markup, "Estimate"]);
    expect(
      await page.evaluate(() => [document.querySelectorAll('img[src="x"]').length, Object.keys(Object.prototype)]),
    ).toEqual([0, []]);
    expect(errors).toEqual([]);
  });

  it("lists a running job, reconnects by itself, marks the run interrupted and saves what was typed meanwhile", async () => {
    const [replies, workspace] = [[], join(folder, "reconnect.driftlab")];
    const start = async (url?) => {
      const host = new ServiceHost(
        (reply) => replies.push(reply),
        fileURLToPath(new URL("../../out/renderer", import.meta.url)),
      );
      await host.handle({ type: "start", workspace, url });
      return host;
    };
    const first = await start();
    const { page } = await openPage(browser, replies[0].url);
    await openSample(page, samples[3].title);
    await fill(page, "paths", "1e11");
    await button(page, "Run").click();
    await page
      .getByRole("region", { name: "Running jobs" })
      .getByRole("button", { name: /^Stop Price/ })
      .waitFor();
    await first.close();
    await page.getByText("Reconnecting").waitFor();
    await fill(page, "parameters.K", "90");
    await page.getByText("is not answering").waitFor();
    const second = await start(replies[0].url);
    await page.getByText("This run was interrupted").waitFor();
    const stored = async () =>
      (await (await fetch(replies[0].url.replace("/?", "/api/workspace?"))).json()).analyses[0].spec.parameters;
    await poll(stored).toEqual({ K: 90 });
    await page.context().close();
    await second.close();
  });
});
