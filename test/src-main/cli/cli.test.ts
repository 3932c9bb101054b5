import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, mkdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { describe, expect, it } from "vitest";
import { version } from "../../../core/base/version.ts";
import { samples } from "../../../data/samples/samples.ts";
import { hasDisplay, installedElectron } from "../../../src-main/cli/electron.ts";
import { launcher } from "../../support/browser.ts";
import { driftlabIn, runIn } from "../../support/command.ts";
import { fixture, scratchFolder } from "../../support/data.ts";

const cwd = scratchFolder();
const env = { ...process.env, XDG_DATA_HOME: cwd, DISPLAY: "", WAYLAND_DISPLAY: "" };
const write = (name, text) => writeFileSync(join(cwd, name), text);
const readJson = (name) => JSON.parse(readFileSync(join(cwd, name), "utf8"));
for (const { name, file } of samples) if (file) write(`${name}.csv`, file.text());
write("empty.csv", "");
write("words.csv", "date,price\n2024-01-02,high\n2024-01-03,low\n2024-01-04,flat\n");
write("typo.json", JSON.stringify({ ...samples[3].spec, payoff: "max(averge(x) - K, 0)" }));
write("broken.json", "{ analysis: 1 }");
write("huge.csv", "");
truncateSync(join(cwd, "huge.csv"), 250e6);
mkdirSync(join(cwd, "results"));

const node = (args, variables?) => runIn(cwd, process.execPath, args, variables);
const driftlab = driftlabIn(cwd);

describe("an analysis command", () => {
  it.each([
    [
      "joint",
      "joint.csv --columns A,B --with estimate.csv=rate --exchange-rate rate --model ou --rank 1".split(" "),
      /rate_1\.kappa +\d/,
    ],
    ["long-run", "--drift=-x --diffusion 1 --x0 0 --function x^2 --control".split(" "), /known value is 0\.5,/],
    ["sample", "--law gamma --set shape=5 --set scale=2 --method collocation".split(" "), /known value is 10,/],
    ["sample", "estimate.csv --quantile 0.9".split(" "), /quantile +\d/],
    ["estimate", ["estimate.csv", "--model", "cir", "--dt", "1/252", "--from", "2012-01-01"], /kappa +\d/],
    [
      "estimate",
      "estimate.csv --drift k*(m-x) --diffusion s*x^g --fix m=4 --bound g=0.6: --interval bootstrap --replicates 120 --compare --horizon 2 --no-parameter-uncertainty".split(
        " ",
      ),
      /m +4 .*given[^]*g +0\.6 .*on a bound[^]*Cox-Ingersoll-Ross ranks first[^]*2 years ahead, from 4,096 paths without/,
    ],
    ["skew", ["skew.csv", "--seed", "7"], /threshold +7\.4(39|40)\d/],
    [
      "skew",
      "skew.csv --no-walls --lower 7.4 --upper 7.5 --volatility two-sided --drift reverting --no-explore".split(" "),
      /Volatility above +0\.0[56][^]*Upper: 7.5, as given/,
    ],
    ["calibrate", ["calibrate.csv", "--smoothing", "0.6"], /inside the spread/],
    [
      "simulate",
      [
        "--model",
        "ou",
        "--x0",
        "1",
        "--set",
        "kappa=1",
        "--set",
        "theta=2",
        "--set",
        "sigma=1",
        "--payoff",
        "x^2",
        "--variance-reduction",
        "sobol,antithetic",
      ],
      /known value/,
    ],
  ])("%s prints a table, and its export runs again to the same numbers", async (name, args, table) => {
    const first = await driftlab(name, ...args, "--out", `results/${name}.json`);
    expect([first.status, first.stdout]).toEqual([0, expect.stringMatching(table)]);
    const again = await driftlab("run", `results/${name}.json`, "--json", "--threads", "1");
    expect(JSON.parse(again.stdout)).toEqual(readJson(`results/${name}.json`));
  });

  it("simulates under the model that was just estimated", async () => {
    await driftlab("estimate", "estimate.csv", "--out", "fit.json");
    const { kappa, theta } = readJson("fit.json").estimates;
    const result = JSON.parse(
      (await driftlab("simulate", "--fitted", "fit.json", "--x0", "9", "--payoff", "x", "--json")).stdout,
    );
    expect(result.statistics.closedForm).toBeCloseTo(theta.value + (9 - theta.value) * Math.exp(-kappa.value), 8);
  });

  it("warns when the data has changed, and reads a file of another layout afresh", async () => {
    write("daily.csv", samples[0].file.text());
    await driftlab("estimate", "daily.csv", "--out", "daily.json");
    appendFileSync(join(cwd, "daily.csv"), "2024-07-01,4\n");
    write("other.csv", samples[0].file.text().replaceAll(",", ";").replaceAll(".", ","));
    for (const args of [[], ["--data", "other.csv"]]) {
      const { warnings, statistics } = JSON.parse((await driftlab("run", "daily.json", "--json", ...args)).stdout);
      expect([warnings[0].code, statistics.observations]).toEqual(["data-changed", args.length === 0 ? 3781 : 3780]);
    }
  });

  it("writes parameters as CSV, and never over its input", async () => {
    await driftlab("estimate", "estimate.csv", "--out", "fit.csv");
    expect(readFileSync(join(cwd, "fit.csv"), "utf8")).toMatch(
      /^name,value,stdError,low,high,method,corrected\nkappa,/,
    );
    expect((await driftlab("estimate", "estimate.csv", "--out", "./estimate.csv")).status).toBe(1);
    expect(readFileSync(join(cwd, "estimate.csv"), "utf8")).toBe(samples[0].file.text());
  });
});

describe("bad input", () => {
  it.each([
    [["estimate", "empty.csv"], 1, /The file is empty/],
    [["estimate", "words.csv"], 1, /"price" has text where numbers should be \(line 2: "high"\)/],
    [["estimate", "absent.csv"], 1, /no such file/],
    [["estimate", "huge.csv"], 1, /250 MB, over the limit of 200 MB/],
    [["estimate", "estimate.csv", "--column", "rat"], 1, /no numeric column "rat"\. Did you mean "rate"/],
    [["estimate", fixture("rates-touching-zero.csv"), "--model", "cir"], 1, /34 values are zero or below/],
    [["estimate", fixture("ambiguous-dates.csv")], 1, /ambiguous.*--date-order day-first or --date-order month-first/],
    [["calibrate", "estimate.csv"], 1, /needs option quotes, but this file holds a series/],
    [["run", "typo.json"], 1, /Column 5: There is no function "averge"/],
    [["run", "broken.json"], 1, /not valid JSON/],
    [["estimate", "estimate.csv", "--modle", "ou"], 2, /Did you mean --model/],
    [["calibrate", "calibrate.csv", "--smoothing", "3"], 2, /--smoothing is 3, but it must be at most 1/],
    [["estimat"], 2, /Did you mean "estimate"/],
  ])("%j exits with %d, names the cause and writes nothing", async (args, status, message) => {
    const outcome = await driftlab(...args, ...(args.length > 1 ? ["--out", "never.json"] : []));
    expect(outcome).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
    expect(outcome.stderr).not.toMatch(/\n\s+at /);
    expect(existsSync(join(cwd, "never.json"))).toBe(false);
  });
});

describe("the other commands", () => {
  it("inspect gives the same answer in any time zone and locale", async () => {
    write("stamps.csv", 'time,price\n"Mar 10, 2024 2:30 AM",1\n"Mar 10, 2024 3:30 AM",2\n"Mar 10, 2024 4:30 AM",3\n');
    const args = [launcher, "inspect", "stamps.csv", "--json"];
    const [york, auckland] = await Promise.all([
      node(args, { TZ: "America/New_York" }),
      node(args, { TZ: "Pacific/Auckland", LC_ALL: "de_DE.UTF-8" }),
    ]);
    expect(JSON.parse(york.stdout)).toMatchObject({ kind: "series", rows: 3, first: "2024-03-10T02:30:00Z" });
    expect(auckland.stdout).toBe(york.stdout);
  });

  it("import goes on past a bad file, and run finds its data in the workspace", async () => {
    write("moved.csv", samples[1].file.text());
    const imported = await driftlab("import", "empty.csv", "moved.csv", "--workspace", "cli.driftlab");
    expect(imported).toMatchObject({ status: 1, stdout: expect.stringMatching(/moved.csv as dataset 1/) });
    const result = JSON.parse((await driftlab("estimate", "moved.csv", "--json")).stdout);
    write("moved.json", JSON.stringify({ ...result.spec, data: { ...result.spec.data, path: "gone.csv" } }));
    expect(
      JSON.parse((await driftlab("run", "moved.json", "--workspace", "cli.driftlab", "--json")).stdout).estimates,
    ).toEqual(result.estimates);
  });

  it("with no display, driftlab says so in one line and serves the page with the file imported", async ({ skip }) => {
    skip(hasDisplay(process.platform, env), "this system always has a display");
    const child = spawn(process.execPath, [launcher, "estimate.csv"], { cwd, env });
    const [[notice], [url]] = await Promise.all(
      [child.stderr, child.stdout].map((input) => once(createInterface({ input }), "line")),
    );
    expect(notice).toMatch(/^There is no display, so Driftlab is serving/);
    expect(await (await fetch(url)).text()).toContain("<title>Driftlab</title>");
    expect((await (await fetch(url.replace("/?", "/api/workspace?"))).json()).datasets).toMatchObject([
      { name: "estimate" },
    ]);
    child.kill();
    expect(await once(child, "exit")).toEqual([0, null]);
  });

  it("finds Electron only where its binary is really there", () => {
    write("path.txt", "electron");
    expect(installedElectron(cwd)).toBeUndefined();
    mkdirSync(join(cwd, "dist"));
    write("dist/electron", "");
    expect(installedElectron(cwd)).toBe(join(cwd, "dist", "electron"));
  });

  it("--version agrees with the package", async () => {
    expect([
      (await driftlab("--version")).stdout.trim(),
      JSON.parse(readFileSync("package.json", "utf8")).version,
    ]).toEqual([version, version]);
  });
});

describe("the library entry", () => {
  it("reads and analyses a file without loading SQLite", async () => {
    const script = `
      import * as driftlab from ${JSON.stringify(import.meta.resolve("driftlab"))};
      import { readFileSync } from "node:fs";
      const { dataset } = await driftlab.readDataset({ name: "a.csv", bytes: readFileSync("calibrate.csv") });
      const surface = driftlab.surfaceOf(await driftlab.runAnalysis({ analysis: "calibrate" }, dataset));
      const native = process.report.getReport().sharedObjects.filter((name) => name.includes("sqlite"));
      console.log(JSON.stringify([Object.keys(driftlab), Math.round(surface.forward(1)), native]));`;
    const { stdout } = await node(["--input-type=module", "-e", script]);
    expect(JSON.parse(stdout)).toEqual([
      ["DriftlabError", "readDataset", "runAnalysis", "surfaceOf", "version"],
      1025,
      [],
    ]);
  });
});
