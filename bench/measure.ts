// One measurement of time and peak memory, in a process of its own: measure.ts papa|import|simulate|analyse ARGUMENT
import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { runAnalysis } from "../core/analyses/run.ts";
import { loadFile } from "../data/disk/files.ts";
import { readDataset } from "../data/import/read.ts";
import { Service } from "../src-main/service/service.ts";
import { gbm } from "./contracts.ts";
import { timed } from "./harness.ts";

export interface Measurement {
  readonly seconds: number;
  readonly megabytes: number;
}

/** From the file on disk to a committed transaction, on a service whose worker has already started. */
async function timeImport(path: string): Promise<number> {
  const service = new Service(`${path}.${process.pid}.driftlab`);
  await service.intake.importFile({ name: "first.csv", bytes: Buffer.from("t,x\n0,1\n1,3\n2,2\n") });
  const { seconds } = await timed(() => service.intake.importFile(loadFile(path)), 1);
  await service.close();
  return seconds;
}

/** On one thread, with the reading of the spec's file. */
async function timeAnalysis(json: string): Promise<number> {
  const spec = JSON.parse(json) as { data?: { path: string } };
  const work = async (): Promise<unknown> =>
    runAnalysis(spec, spec.data && (await readDataset(loadFile(spec.data.path))).dataset);
  return (await timed(work, 1)).seconds;
}

async function measure(what: string, argument: string): Promise<number> {
  if (what === "import") return timeImport(argument);
  if (what === "analyse") return timeAnalysis(argument);
  const asian = {
    analysis: "simulate",
    model: gbm(0.05, 0.2),
    steps: 16,
    payoff: "average(x)",
    paths: Number(argument),
  };
  const work = (): unknown => (what === "papa" ? Papa.parse(readFileSync(argument, "utf8")) : runAnalysis(asian));
  return (await timed(work, 1)).seconds;
}

const seconds = await measure(process.argv[2], process.argv[3]);
console.log(JSON.stringify({ seconds, megabytes: process.resourceUsage().maxRSS / 1024 } satisfies Measurement));
