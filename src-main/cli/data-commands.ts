import { existsSync, statSync } from "node:fs";
import { Option, type Command } from "commander";
import { optionsOf } from "../../core/base/options.ts";
import type { Result } from "../../core/base/result.ts";
import { readOptionsSchema, type ReadOptions } from "../../core/datasets/read-options.ts";
import type { AnalysisRecord } from "../../core/datasets/records.ts";
import { DriftlabError, describeError } from "../../core/base/errors.ts";
import { didYouMean, quoted } from "../../core/base/text.ts";
import { toJson } from "../../data/export/json.ts";
import { loadFile, sha256Of } from "../../data/disk/files.ts";
import { LARGEST_FILE } from "../../data/import/cells/limits.ts";
import { readDataset } from "../../data/import/read.ts";
import { workspacePath } from "../../data/workspace/location.ts";
import type { Workspace } from "../../data/workspace/workspace.ts";
import { flagsOf, valuesOf, type Flags } from "../flags/option-flags.ts";
import { checkFlags, reportFailure } from "./failure.ts";
import { expanded, outputFlags, withOptions, workspaceFlag } from "./flags.ts";
import { deliver, refuseOverwrite, type OutputFlags } from "./output.ts";
import { print, progressReporter, summaryHeadline, summaryText, table, tell } from "./terminal.ts";

type WorkspaceFlags = Flags & OutputFlags & { workspace?: string };

function readOptionsIn(command: Command): ReadOptions {
  const read = valuesOf(optionsOf(readOptionsSchema), command);
  checkFlags(readOptionsSchema, read, command);
  return read;
}

/** With several files, goes on past one that is refused, and prints JSON as a list. */
async function inspect(given: string[], flags: Flags, command: Command): Promise<void> {
  const read = readOptionsIn(command);
  const [paths, summaries] = [expanded(given), [] as object[]];
  for (const path of paths) {
    try {
      const file = loadFile(path);
      const { summary } = await readDataset(file, read);
      summaries.push(paths.length > 1 ? { file: path, ...summary } : summary);
      if (!flags.json) print(summaryText(file.name, summary) + (paths.length > 1 ? "\n" : ""));
    } catch (error) {
      if (paths.length === 1) throw error;
      process.exitCode = reportFailure(error, command, path);
      summaries.push({ file: path, error: describeError(error) });
    }
  }
  if (flags.json) print(toJson(paths.length > 1 ? summaries : summaries[0]));
}

/** Goes on past a file that is refused, and then exits with its status. */
async function importFiles(paths: string[], flags: WorkspaceFlags, command: Command): Promise<void> {
  const read = readOptionsIn(command);
  const { Service } = await import("../service/service.ts");
  const [service, progress] = [new Service(workspacePath(flags.workspace)), progressReporter()];
  service.subscribe((event) => event.type === "progress" && progress.report(event.progress));
  const stored = [];
  for (const path of expanded(paths)) {
    try {
      const { id, name, summary } = await service.intake.importFile(loadFile(path), read);
      progress.done();
      stored.push({ id, name, ...summary });
      if (!flags.json) print(`Imported ${path} as dataset ${id}: ${summaryHeadline(summary)}`);
      for (const note of summary.notes) tell(`Note: ${note}`);
      for (const { message } of summary.doubts ?? []) tell(`Warning: ${message}`);
    } catch (error) {
      process.exitCode = reportFailure(error, command, path);
    }
  }
  if (flags.json) print(toJson(stored));
  await service.close();
}

function runOf(analyses: readonly AnalysisRecord[], wanted: string): number {
  const analysis = analyses.find(({ id }) => String(id) === wanted) ?? analyses.findLast(({ name }) => name === wanted);
  if (analysis?.lastRun) return analysis.lastRun.id;
  const hint = didYouMean(
    wanted,
    analyses.map(({ name }) => name),
  );
  const message = analysis
    ? `${quoted(analysis.name)} has no result yet. Run it in the workbench first.`
    : `The workspace has no analysis ${quoted(wanted)}.${hint} "driftlab export" lists them.`;
  throw new DriftlabError("not-found", message);
}

function holdsCopyOf(workspace: Workspace, path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  return (
    stats?.isFile() === true &&
    stats.size <= LARGEST_FILE &&
    workspace.fileWithHash(sha256Of(loadFile(path).bytes)) !== undefined
  );
}

async function exportStored(wanted: string | undefined, flags: WorkspaceFlags): Promise<void> {
  const path = workspacePath(flags.workspace);
  if (!existsSync(path))
    throw new DriftlabError("workspace", `There is no workspace at ${path}. Name one with --workspace.`);
  if (wanted === undefined && (flags.out ?? flags.table) !== undefined)
    throw new DriftlabError("wrong-flags", 'Name the analysis to export. "driftlab export" lists them.');
  refuseOverwrite(flags, [path]);
  const { Workspace } = await import("../../data/workspace/workspace.ts");
  const workspace = new Workspace(path);
  try {
    const { out } = flags;
    if (out !== undefined && holdsCopyOf(workspace, out))
      throw new DriftlabError(
        "overwrite",
        `${out} is a file that this workspace's data came from. Choose another name for --out.`,
      );
    const analyses = workspace.analyses();
    if (wanted !== undefined)
      return await deliver(JSON.parse(workspace.runs.result(runOf(analyses, wanted))) as Result, flags);
    const rows = analyses.map(({ id, name, spec, lastRun }) => ({
      id,
      name,
      analysis: spec.analysis,
      hasResult: lastRun !== null,
    }));
    print(
      flags.json
        ? toJson(rows)
        : table(
            ["Id", "Name", "Analysis", "Result"],
            rows.map(({ id, name, analysis, hasResult }) => [String(id), name, analysis, hasResult ? "yes" : "no"]),
            [0],
          ),
    );
  } finally {
    workspace.close();
  }
}

export function addDataCommands(program: Command): void {
  const reading = (): Option[] => [
    new Option("--json", "print JSON, and nothing else"),
    ...flagsOf(optionsOf(readOptionsSchema)),
  ];
  const inspector = program.command("inspect").description("show how files are read").argument("<files...>");
  withOptions(inspector, reading(), "prices.csv --date-order day-first").action(inspect);
  const importer = program.command("import").description("store files in a workspace").argument("<files...>");
  withOptions(importer, [workspaceFlag(), ...reading()], "*.csv --workspace desk.driftlab").action(importFiles);
  const exporter = program
    .command("export")
    .description("export a stored result, or list the stored analyses")
    .argument("[analysis]", "its id or name");
  withOptions(exporter, [workspaceFlag(), ...outputFlags()], "", "Estimate --out report.html").action(exportStored);
}
