import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { read, utils } from "@e965/xlsx";
import Papa from "papaparse";
import { afterAll, describe, expect, it } from "vitest";
import { z } from "zod";
import { samples } from "../../../data/samples/samples.ts";
import { commandLineOf } from "../../../src-main/flags/command-line.ts";
import { specSchema } from "../../../src-main/cli/schema.ts";
import { Service } from "../../../src-main/service/service.ts";
import { launcher } from "../../support/browser.ts";
import { driftlabIn, runIn } from "../../support/command.ts";
import { scratchFolder } from "../../support/data.ts";

const folder = scratchFolder();
const driftlab = driftlabIn(folder);
const lines = samples[0].file.text().split("\n");
const rates = (rows) => lines.slice(0, rows + 1).join("\n");
for (const [name, text] of Object.entries({ a: rates(400), b: "no data", c: rates(800) }))
  writeFileSync(join(folder, `day-${name}.csv`), text);

describe("a command on many files", () => {
  it("writes one table, goes on past a file that fails, and expands a pattern itself", async () => {
    const { status, stdout, stderr } = await driftlab(
      "estimate",
      "day-*.csv",
      "--model",
      "cir",
      "--no-explore",
      "--out",
      "all.csv",
    );
    expect([status, stdout, stderr]).toEqual([
      1,
      expect.stringMatching(/day-c.csv +[\d.]+ ± /),
      expect.stringMatching(/driftlab: day-b.csv: /),
    ]);
    const rows = Papa.parse(readFileSync(join(folder, "all.csv"), "utf8"), {
      header: true,
      dynamicTyping: true,
      skipEmptyLines: true,
    }).data;
    const { estimates } = JSON.parse((await driftlab("estimate", "day-c.csv", "--model", "cir", "--json")).stdout);
    expect(rows).toMatchObject([
      { file: "day-a.csv", observations: 400, error: null },
      { file: "day-b.csv", kappa: null, error: expect.stringMatching(/no rows of data/) },
      { file: "day-c.csv", kappa: estimates.kappa.value, "kappa stdError": estimates.kappa.stdError },
    ]);
  });

  it("gives a list as JSON and a sheet as a workbook, and never writes over an input", async () => {
    const both = ["estimate", "day-a.csv", "day-c.csv", "--no-explore"];
    const { status, stdout } = await driftlab(...both, "--json", "--out", "all.xlsx");
    expect([status, JSON.parse(stdout).map(({ statistics }) => statistics.observations)]).toEqual([0, [400, 800]]);
    expect(utils.sheet_to_json(read(readFileSync(join(folder, "all.xlsx"))).Sheets.parameters)).toHaveLength(2);
    expect((await driftlab(...both, "--out", "day-c.csv")).stderr).toMatch(/is an input/);
    expect(readFileSync(join(folder, "day-c.csv"), "utf8")).toBe(rates(800));
  });
});

describe("copy as command", () => {
  const service = new Service(join(folder, "commands.driftlab"));
  afterAll(() => service.close());
  const awkward = "-a'; touch gotcha; $(touch gotcha) `touch gotcha` \"\\ ‘x’ !é.csv";

  it.for([
    [
      "flags",
      "my rates.csv",
      { analysis: "estimate", model: "cir", explore: false, fixed: { theta: 4 }, data: { dt: "1/252" } },
      /^driftlab estimate 'my rates.csv' --model cir --fix theta=4 --no-explore --dt 1\/252$/,
    ],
    [
      "a typed model",
      "$HOME.csv",
      { analysis: "estimate", model: { drift: "-k * (x - m)", diffusion: "s" } },
      /--drift '-k/,
    ],
    [
      "no data",
      undefined,
      { analysis: "sample", law: { name: "gamma", parameters: { shape: 2 } } },
      /^driftlab sample --law gamma --set shape=2$/,
    ],
    [
      "options inside an object",
      undefined,
      { ...samples[3].spec, paths: 1000, barrier: { type: "up-and-out", level: 130 } },
      /--parameters K=100 --barrier-type up-and-out --barrier-level 130/,
    ],
    [
      "options that have no flag",
      undefined,
      { analysis: "sample", law: { mixture: [{ name: "normal" }] } },
      /^driftlab run '\{/,
    ],
    ["a name that a shell would act on", awkward, { analysis: "estimate", explore: false }, /^driftlab run '[^'‘’]*'$/],
  ])("repeats a run with %s, in a shell", async ([, name, spec, form], { skip }) => {
    skip(process.platform === "win32", "it is run in a POSIX shell");
    const { workspace } = service;
    const dataset = name && (await service.intake.importFile({ name, bytes: Buffer.from(rates(300)) }));
    const id = workspace.addAnalysis("Run", dataset?.id ?? null, spec);
    await service.runner.run(id);
    const { lastRun } = workspace.analysis(id);
    const result = JSON.parse(workspace.runs.result(lastRun.id));
    const { command } = commandLineOf(lastRun, result, dataset);
    expect(command).toMatch(form);
    const place = join(folder, `place ${id}`);
    mkdirSync(place);
    if (name) writeFileSync(join(place, name), rates(300));
    const { stdout } = await runIn(place, "sh", ["-c", `driftlab() { "$NODE" "$LAUNCHER" "$@"; }; ${command} --json`], {
      NODE: process.execPath,
      LAUNCHER: launcher,
    });
    expect(JSON.parse(stdout)).toEqual(result);
    expect(readdirSync(place)).toEqual(name ? [name] : []);
  });

  it("reads the exported result where the spec is too long for a line", () => {
    const spec = { analysis: "sample", law: { name: "table", values: Array.from({ length: 5000 }, (_, i) => i) } };
    expect(commandLineOf({ id: 7, spec, datasetRevision: null }, { analysis: "sample", spec })).toEqual({
      command: "driftlab run sample-7.json",
      needsExport: true,
    });
  });
});

describe("the JSON Schema", () => {
  const published = JSON.parse(readFileSync(new URL("../../../schemas/spec.schema.json", import.meta.url), "utf8"));

  it("in the package is the one that `driftlab schema` prints", () => {
    expect(published).toEqual(JSON.parse(JSON.stringify(specSchema())));
  });

  it("takes each sample's spec and turns down a misspelt option, and a spec may link to it", async () => {
    const schema = z.fromJSONSchema(published);
    for (const { spec } of samples)
      expect(
        [spec, { ...spec, sede: 1 }].map((each) => schema.safeParse(each).success),
        spec.analysis,
      ).toEqual([true, false]);
    expect(
      (
        await driftlab(
          "run",
          JSON.stringify({ $schema: "spec.schema.json", analysis: "sample", law: { name: "normal" } }),
        )
      ).status,
    ).toBe(0);
  });
});

it("files of one expiry each make one chain with --with, which a saved result runs again", async () => {
  for (const name of ["june", "december"])
    writeFileSync(
      join(folder, `${name}.txt`),
      ["strike;forward;iv", ...[90, 95, 100, 105, 110].map((strike) => `${strike};100;20`)].join("\n"),
    );
  const dates = ["--valuation-date", "2024-03-04", "--expiry", "2024-06-21"];
  await driftlab("calibrate", "june.txt", ...dates, "--with", "december.txt=2024-12-20", "--out", "chain.json");
  const { tables, warnings } = JSON.parse((await driftlab("run", "chain.json", "--json")).stdout);
  expect([tables.expiries.map(({ expiry }) => expiry), warnings]).toEqual([["2024-06-21", "2024-12-20"], []]);
});
