import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { samples } from "../../data/samples/samples.ts";
import { button, choose, chooseFile, drag, fill, freshResult, importFile, launcher } from "../support/browser.ts";
import { fixture } from "../support/data.ts";
import { errorAt, expectDrawn, exported, heading, journeys, poll, valueOf } from "../support/workbench.ts";

const { folder, open, saved } = await journeys();

describe("the workbench in Chromium", () => {
  it("imports files, runs each analysis, exports, and finds everything after a restart", async () => {
    const { page, errors, stop } = await open("journey");
    const [rate, band, chain] = samples.slice(0, 3).map(({ file }) => saved(file.name, file.text()));

    await importFile(page, rate);
    await page.getByRole("button", { name: /^Estimate Fit/ }).click();
    await choose(page, "model", "Cox-Ingersoll-Ross");
    await heading(page, "Cox-Ingersoll-Ross fit");
    await expectDrawn(page, "series", "qq");
    const kappa = await valueOf(page, "kappa");
    const fit = await exported(page, "Result as JSON");
    expect(JSON.parse(fit).estimates.kappa.value).toBeCloseTo(kappa, 1);
    expect(await exported(page, "Parameters as CSV")).toContain(`kappa,${JSON.parse(fit).estimates.kappa.value},`);

    await button(page, "Simulate this").click();
    await heading(page, "Simulation under Cox-Ingersoll-Ross");
    await expectDrawn(page, "fan-x", "convergence");
    expect(await page.locator('[data-estimate="price"] th').innerText()).toBe("Discounted expectation");

    await importFile(page, band);
    await page.getByRole("button", { name: /^Skew Look/ }).click();
    await expectDrawn(page, "path", "profile");
    expect(await valueOf(page, "threshold")).toBeCloseTo(7.44, 3);
    expect(await exported(page, "Parameters as CSV")).toMatch(/^alpha,0\.7/m);

    await importFile(page, chain);
    await page.getByRole("button", { name: /^Calibrate Fit/ }).click();
    await expectDrawn(page, "smile", "localVol");
    expect(JSON.parse(await exported(page, "Result as JSON")).tables.expiries).toHaveLength(5);
    expect(errors).toEqual([]);

    await stop();
    await page.getByText("Reconnecting").waitFor();
    const again = await open("journey");
    await expectDrawn(again.page, "smile");
    const list = again.page.getByRole("navigation");
    for (const [name, chart] of [
      ["Skew", "path"],
      ["Under Estimate", "fan-x"],
      ["Estimate", "qq"],
    ]) {
      await button(list, name).click();
      await expectDrawn(again.page, chart);
    }
    expect(await valueOf(again.page, "kappa")).toBe(kappa);
    expect(again.errors).toEqual([]);

    const cli = (...args) =>
      JSON.parse(
        execFileSync(process.execPath, [launcher, ...args, "--json"], {
          encoding: "utf8",
          stdio: "pipe",
          maxBuffer: 1e8,
        }),
      );
    expect(cli("run", saved("fit.json", fit))).toEqual(JSON.parse(fit));
    expect(cli("export", "Estimate", "--workspace", join(folder, "journey.driftlab"))).toEqual(JSON.parse(fit));
  });

  it("gives a first result in one click, points at a typo, and cancels a long run", async () => {
    const { page, errors } = await open("simulate");
    await page.getByRole("button", { name: /Price an Asian call/ }).click();
    await freshResult(page);
    const price = await valueOf(page, "price");
    await fill(page, "payoff", "max(averge(x) - K, 0)");
    expect(await errorAt(page, "payoff")).toMatch(/Column 5: There is no function "averge"\. Did you mean "average"/);
    await fill(page, "payoff", "max(average(x) - K, 0)");
    await fill(page, "paths", "1e11");
    await page.getByText("Stale").waitFor();
    await button(page, "Run").click();
    await expectDrawn(page, "live");
    await button(page, "Cancel").click();
    await page.getByText("Stale").waitFor();
    expect(await valueOf(page, "price")).toBe(price);

    await fill(page, "paths", "10000");
    await choose(page, "model", "Basket");
    await fill(page, "model.correlation", "1 0.9 -0.9\n0.9 1 0.9\n-0.9 0.9 1");
    await button(page, "Use the nearest valid matrix").click();
    await heading(page, "a basket of 3");
    for (const [choice, title] of [
      ["System", "a system of 2"],
      ["Typed", "a typed model"],
      ["Heston", "Heston"],
    ]) {
      await choose(page, "model", choice);
      await heading(page, title);
    }
    await page.getByText("Sweep", { exact: true }).click();
    await choose(page, "sweep.parameter", "xi");
    await expectDrawn(page, "sweep");
    expect(errors).toEqual([]);
  });

  it("refits a chain when a quote is clicked, draws it in 3D, reprices it and simulates it", async () => {
    const { page, errors } = await open("calibrate", { webGl: true });
    const quotesFitted = async () => Number(await page.locator("dt:text-is('Quotes') + dd").innerText());
    await page.getByRole("button", { name: /Calibrate an option chain/ }).click();
    await expectDrawn(page, "smile", "errors", "density", "term", "curves", "map", "forward-smile");
    const all = await quotesFitted();

    // The first solid blue pixel below the legend is a quote's dot.
    const canvas = page.locator('[data-chart="errors"] canvas').first();
    const position = await canvas.evaluate((element) => {
      const { data } = element.getContext("2d").getImageData(0, 0, element.width, element.height);
      const at =
        data.findIndex(
          (red, i) => i % 4 === 0 && i > 160 * element.width && red < 20 && data[i + 2] > 160 && data[i + 3] > 200,
        ) / 4;
      return { x: at % element.width, y: Math.floor(at / element.width) + 2 };
    });
    await canvas.click({ position });
    await poll(quotesFitted).toBe(all - 1);
    await button(page, "Leave out expiry").click();
    await poll(quotesFitted).toBeLessThan(all - 10);

    await button(page, "3D").first().click();
    await page.locator('[data-chart="localVol-3d"] canvas').first().waitFor();
    await choose(page, "reprice", "Bass");
    await expectDrawn(page, "repriced");
    await button(page, "Simulate this").click();
    await heading(page, "Dupire's local volatility");
    await choose(page, "model.dynamics", "The paper");
    await expectDrawn(page, "drift");
    expect(errors).toEqual([]);
  });

  it("shows a doubt until it is mended, and joins the files of a chain", async () => {
    const { page, errors } = await open("doubts");
    const dialog = page.getByRole("dialog");
    await chooseFile(page, fixture("synthetic/series/pounds-among-pence.csv"));
    await dialog.getByText("100 times too small").waitFor();
    await dialog.getByRole("checkbox", { name: "Adjust units and splits" }).click();
    await dialog.getByText('3 rows of "Close" were rescaled').waitFor();
    await button(dialog, "Cancel").click();
    await dialog.waitFor({ state: "detached" });

    const smile = (years) =>
      ["years,strike,forward,iv", ...[90, 95, 100, 105, 110].map((strike) => `${years},${strike},100,0.2`)].join("\n");
    await importFile(page, saved("far.csv", smile(1.5)));
    await importFile(page, saved("near.csv", smile(0.5)));
    await page.getByRole("button", { name: /^Calibrate Fit/ }).click();
    await choose(page, "others", "far");
    await page.getByText("The model fits 10 quotes").waitFor();
    await button(page, "Remove far").click();
    await page.getByText("The model fits 5 quotes").waitFor();
    expect(errors).toEqual([]);
  });

  it("asks about what a file leaves open, refuses bad input in place, and takes pasted cells", async () => {
    const { page, errors } = await open("import");
    const dialog = page.getByRole("dialog");
    await chooseFile(page, saved("empty.csv", ""));
    await dialog.getByText("The file is empty").waitFor();
    expect(await button(dialog, "Import").isDisabled()).toBe(true);
    await button(dialog, "Cancel").click();
    await dialog.waitFor({ state: "detached" });

    await chooseFile(page, fixture("ambiguous-dates.csv"));
    await button(dialog, "2023-01-02 (month first)").click();
    await dialog.getByText("2023-11-12").waitFor();
    await button(dialog, "Import").click();
    await button(page, "Read the file another way").click();
    await choose(page, "dateOrder", "Day first");
    await dialog.getByText("2023-12-11").waitFor();
    await button(dialog, "Read this way").click();
    await page.getByRole("main").getByText("2023-12-11").first().waitFor();

    await page.evaluate(() => {
      const clipboardData = new DataTransfer();
      clipboardData.setData(
        "text/plain",
        "Datum\tKurs\tUmsatz\r\n29.01.2024\t1,5\t7\r\n30.01.2024\t1,7\t8\r\n31.01.2024\t1,6\t9\r\n",
      );
      document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    });
    await dialog.getByLabel("Role of Kurs").selectOption("ignore");
    await dialog.getByRole("heading", { name: "Umsatz" }).waitFor();
    await button(dialog, "Cancel").click();
    await dialog.waitFor({ state: "detached" });

    await importFile(page, fixture("rates-touching-zero.csv"));
    await page.getByRole("button", { name: /^Estimate Fit/ }).click();
    await choose(page, "model", "Cox-Ingersoll-Ross");
    expect(await errorAt(page, "model")).toMatch(/34 values are zero or below/);
    expect(await page.getByRole("navigation").locator(".dataset .name").allInnerTexts()).toEqual([
      "ambiguous-dates",
      "rates-touching-zero",
    ]);
    expect(errors).toEqual([]);
  });

  it("refits a brushed range, ranks the models, and estimates and simulates a typed one", async () => {
    const { page, errors } = await open("estimating");
    await page.getByRole("button", { name: /Estimate a short rate/ }).click();
    await expectDrawn(page, "series", "diffusion", "drift", "forecast", "rolling-kappa");
    const observations = async () =>
      Number((await page.locator("dt:text-is('Observations') + dd").innerText()).replace(",", ""));
    await drag(page, "series", [0.5, 0.5], [0.85, 0.5]);
    await poll(observations).toBeLessThan(1700);
    expect(await observations()).toBeGreaterThan(1200);
    expect(await page.locator('[data-field="data.from"] input').inputValue()).toMatch(/^201[67]-/);
    await button(page, "Whole series").click();
    await poll(observations).toBe(3780);

    await page.getByText("Compare all").click();
    await button(page.getByRole("region", { name: "Models compared" }), "Chan-Karolyi-Longstaff-Sanders").click();
    await heading(page, "Chan-Karolyi-Longstaff-Sanders fit");
    const gamma = await valueOf(page, "gamma");
    await page.getByText("Compare all").click();
    await choose(page, "model", "Typed equation");
    await fill(page, "model.diffusion", "s * x^g");
    await page.locator('[data-estimate="g"]').waitFor();
    expect(await valueOf(page, "g")).toBe(gamma);
    await page.getByText("Fix or bound parameters").click();
    await fill(page, "bounds.g.lower", "0.8");
    await page.locator('[data-estimate="g"]').getByText("on a bound").waitFor();
    await button(page, "Simulate this").click();
    await expectDrawn(page, "fan-x");
    expect(errors).toEqual([]);
  });

  it("refits α where the threshold is dragged, and simulates the fitted skew process", async () => {
    const { page, errors } = await open("skewed");
    await page.getByRole("button", { name: /Find a defended level/ }).click();
    await expectDrawn(page, "path", "histogram", "upward", "running-alpha", "volatility-bootstrap");
    expect(await page.getByRole("region", { name: "Estimators side by side" }).locator("tbody tr").count()).toBe(3);
    await drag(page, "path", [0.5, 0.6], [0.5, 0.35]);
    await page.getByText("No evidence of a threshold").waitFor();
    expect(await valueOf(page, "threshold")).toBeGreaterThan(7.46);
    expect(Math.abs((await valueOf(page, "alpha")) - 0.5)).toBeLessThan(0.15);
    await button(page, "Search for the threshold").click();
    await choose(page, "volatility", "One on each side");
    await page.locator('[data-estimate="sigmaAbove"]').waitFor();
    await freshResult(page);
    expect(await valueOf(page, "threshold")).toBeCloseTo(7.44, 3);
    await button(page, "Simulate this").click();
    await heading(page, "Simulation under Skew Brownian motion");
    expect(await valueOf(page, "price")).toBeGreaterThan(0.2);
    expect(errors).toEqual([]);
  });

  it("says which variance reduction it chose, takes others, and compares them", async () => {
    const { page, errors } = await open("reducing");
    await page.getByRole("button", { name: /Price an Asian call/ }).click();
    await page.getByText(/A pilot chose .*control-geometric/).waitFor();
    await page.getByText("Variance reduction", { exact: true }).first().click();
    await choose(page, "varianceReduction", "a given shift");
    expect(await errorAt(page, "varianceReduction")).toMatch(/needs a "shift"/);
    await page.keyboard.press("Escape");
    await fill(page, "shift", "1");
    await fill(page, "paths", "20000");
    await page.getByText("Compare methods").click();
    await expectDrawn(page, "methods");
    expect(await page.getByRole("region", { name: "Methods compared" }).innerText()).toMatch(
      /Control: typed\s+Does not apply/,
    );
    await page.getByText(/^shift\. The variance is/).waitFor();
    expect(errors).toEqual([]);
  });

  it("starts an estimate on the automatic choice, and backtests and simulates what it chose", async () => {
    const { page, errors } = await open("volatility");
    const { file } = samples.find(({ name }) => name === "backtest");
    await importFile(page, saved("stormy.csv", file.text()));
    await page.getByRole("button", { name: /^Estimate Fit/ }).click();
    await heading(page, "Geometric Brownian motion (GARCH, Student's t) fit");
    await expectDrawn(page, "volatility", "forecast");
    const fit = JSON.parse(await exported(page, "Result as JSON"));
    await button(page, "Backtest this").click();
    await heading(page, "backtest on");
    expect(JSON.parse(await exported(page, "Result as JSON")).statistics.stepsScored).toBe(1134);
    await page.keyboard.press("Alt+ArrowUp");
    await button(page, "Simulate this").click();
    await heading(page, "Simulation under Geometric Brownian motion (GARCH");
    expect(JSON.parse(await exported(page, "Result as JSON")).spec.model).toEqual(fit.model);
    expect(errors).toEqual([]);
  });

  it("joins two files, sets an exchange rate apart, and values a contract on the indices", async () => {
    const { page, errors } = await open("joint");
    for (const { file } of [samples[1], samples[4]]) await importFile(page, saved(file.name, file.text()));
    await page.getByRole("button", { name: /^Several series/ }).click();
    await expectDrawn(page, "series", "correlations", "eigenvalues", "kernel-correlation");
    expect(await valueOf(page, "brownianDimension")).toBe(2);
    await choose(page, "others", "synthetic-currency-band");
    await choose(page, "series", "rate");
    await poll(() => page.getByRole("region", { name: "Alignment" }).innerText()).toMatch(
      /rate\s+Cox-Ingersoll-Ross\s+3,781\s+1,261/,
    );
    await freshResult(page);
    expect(JSON.parse(await exported(page, "Result as JSON")).spec.others).toMatchObject([
      { path: "synthetic-currency-band.csv" },
    ]);
    await button(page, "Simulate this").click();
    await heading(page, "a system of 7");
    await expectDrawn(page, "fan-A");
    expect(await exported(page, "Parameters as CSV")).toMatch(/^varianceRatio,\d/m);
    expect(errors).toEqual([]);
  });

  it("averages a fitted model over the long run, and draws from a column and a mixture", async () => {
    const { page, errors } = await open("drawing");
    await importFile(page, saved("rates.csv", samples[0].file.text()));
    await page.getByRole("button", { name: /^Sample Draw/ }).click();
    await expectDrawn(page, "histogram");
    await choose(page, "law", "Mixture");
    await heading(page, "a mixture");
    expect(JSON.parse(await exported(page, "Result as JSON")).statistics.exactMean).toBeCloseTo(2, 6);
    await page.getByRole("navigation").locator(".dataset").click();
    await page.getByRole("button", { name: /^Estimate Fit/ }).click();
    await choose(page, "model", "Cox-Ingersoll-Ross");
    await heading(page, "Cox-Ingersoll-Ross fit");
    const theta = await valueOf(page, "theta");
    await button(page, "Long run").click();
    await choose(page, "model", "Fitted: Estimate");
    await poll(() => valueOf(page, "mean")).toBeCloseTo(theta, 0);
    await expectDrawn(page, "running", "density");
    expect(JSON.parse(await exported(page, "Result as JSON")).statistics.exactMean).toBeCloseTo(theta, 1);
    expect(errors).toEqual([]);
  });
});
