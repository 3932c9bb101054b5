import { expect, it } from "vitest";
import { DAY } from "../../core/datasets/time.ts";
import { americanMarket, hestonMarket, QUOTE_DAY } from "../../validate/chains/chain.ts";
import { button, choose, fill, importFile } from "../support/browser.ts";
import { cleanChain, HESTON, INDEX } from "../support/chains.ts";
import { expectDrawn, exported, heading, journeys, poll, valueOf } from "../support/workbench.ts";

const { open, saved } = await journeys();

async function calibrating(name, text) {
  const opened = await open(name);
  await importFile(opened.page, saved(`${name}.csv`, text));
  await opened.page.getByRole("button", { name: /^Calibrate Fit/ }).click();
  await expectDrawn(opened.page, "smile");
  return opened;
}

const tick = (page, name) => page.getByRole("checkbox", { name }).click();

it("fits Heston's model with a parameter held, compares it, exports it and shows the model risk", async () => {
  const { page, errors } = await calibrating("models", cleanChain(INDEX, [35, 91, 364]));
  await choose(page, "model", "Heston");
  await heading(page, "Heston fit");
  expect(await valueOf(page, "kappa")).toBeCloseTo(HESTON.kappa, 2);
  await fill(page, "fixed.kappa", "3");
  await poll(() => valueOf(page, "kappa")).toBe(3);
  expect(await exported(page, "Python script for QuantLib")).toContain("kappa = 3\n");

  await choose(page, "model", "Collocation");
  await button(page, "Leave out expiry").click();
  await page.getByText("its quotes are a test of the fit").waitFor();
  await button(page, "Put back").click();
  await tick(page, "Compare all models");
  await expectDrawn(page, "rivals");
  await tick(page, "Show the model risk");
  await expectDrawn(page, "dynamics-smile");
  await page.getByRole("heading", { name: "Model risk" }).waitFor();

  await button(page, "Simulate this").click();
  await choose(page, "model.dynamics", "Local-stochastic");
  await fill(page, "model.parameters.mixing", "0.5");
  await page.getByText(/mixing.*0\.5/).waitFor();
  expect(errors).toEqual([]);
});

it("takes a pasted rate curve and dividends for an American chain", async () => {
  const dividends = [{ at: 0.1, amount: 2 }];
  const market = americanMarket({ spot: 100, rate: 0.05, volatility: 0.3, dividends });
  const { page, errors } = await calibrating("american", cleanChain(market, [91, 728]));
  await page.getByText("the rate is a guess").waitFor();
  await page.getByText("Underlying and rates", { exact: true }).click();
  await fill(page, "rate", "3M\t5%\n2Y\t5%");
  await fill(page, "dividends", "0.1=2");
  await page.getByText("the cash dividends given").waitFor();
  expect(await page.getByText("the rate is a guess").count()).toBe(0);
  expect(errors).toEqual([]);
});

it("calibrates each day, and saves the history as a series", async () => {
  const days = [0.03, 0.05, 0.04, 0.06].map((v0, i) =>
    cleanChain(hestonMarket(4000, 0.04, 0, { ...HESTON, v0 }), [21 - i, 91 - i], QUOTE_DAY + (3 + i) * DAY),
  );
  const text = days.map((day, i) => (i === 0 ? day : day.slice(day.indexOf("\n") + 1))).join("\n");
  const { page, errors } = await calibrating("days", text);
  await tick(page, "Calibrate each day");
  await expectDrawn(page, "history-atmVol", "history-skew");
  await button(page, "Save as a series").click();
  await button(page.getByRole("dialog"), "Import").click();
  await page.getByRole("button", { name: /^Estimate Fit/ }).waitFor();
  expect(errors).toEqual([]);
});
