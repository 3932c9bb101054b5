import { existsSync } from "node:fs";
import { Option, type Command } from "commander";
import type { Result } from "../../core/analyses/result.ts";
import { readOptionsSchema } from "../../core/datasets/read-options.ts";
import type { AnalysisRecord } from "../../core/datasets/records.ts";
import { DriftlabError } from "../../core/errors.ts";
import { didYouMean, quoted } from "../../core/text.ts";
import { toJson } from "../../data/export/json.ts";
import { loadFile } from "../../data/files.ts";
import { readDataset } from "../../data/import/read.ts";
import { workspacePath } from "../../data/workspace/location.ts";
import { checkFlags, reportFailure } from "./failure.ts";
import { chainFlags, outputFlags, readFlags, readOptionsFrom, workspaceFlag, type Flags } from "./flags.ts";
import { deliver, refuseOverwrite, type OutputFlags } from "./output.ts";
import { print, progressReporter, summaryHeadline, summaryText, table, tell } from "./terminal.ts";

type WorkspaceFlags = Flags & OutputFlags & { workspace?: string };

async function inspect(path: string, flags: Flags, command: Command): Promise<void> {
  checkFlags(readOptionsSchema, readOptionsFrom(flags), command);
  const file = loadFile(path);
  const { summary } = await readDataset(file, readOptionsFrom(flags));
  print(flags.json ? toJson(summary) : summaryText(file.name, summary));
}

/** Goes on past a file that is refused, and then exits with its status. */
async function importFiles(paths: string[], flags: WorkspaceFlags, command: Command): Promise<void> {
  checkFlags(readOptionsSchema, readOptionsFrom(flags), command);
  const { Service } = await import("../service/service.ts");
  const [service, progress] = [new Service(workspacePath(flags.workspace)), progressReporter()];
  service.subscribe((event) => event.type === "progress" && progress.report(event.progress));
  const stored = [];
  for (const path of paths) {
    try {
      const { id, name, summary } = await service.importFile(loadFile(path), readOptionsFrom(flags));
      progress.done();
      stored.push({ id, name, ...summary });
      if (!flags.json) print(`Imported ${path} as dataset ${id}: ${summaryHeadline(summary)}`);
      for (const note of summary.notes) tell(`Note: ${note}`);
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
    const analyses = workspace.analyses();
    if (wanted !== undefined)
      return await deliver(JSON.parse(workspace.result(runOf(analyses, wanted))) as Result, flags);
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
  const add = (command: Command, options: readonly Option[]): Command =>
    options.reduce((each, option) => each.addOption(option), command);
  const reading = (): Option[] => [
    new Option("--json", "print JSON, and nothing else"),
    ...readFlags(),
    ...chainFlags(),
  ];
  add(program.command("inspect").description("show how a file is read").argument("<file>"), reading()).action(inspect);
  add(program.command("import").description("store files in a workspace").argument("<files...>"), [
    workspaceFlag(),
    ...reading(),
  ]).action(importFiles);
  const exporter = program
    .command("export")
    .description("export a stored result, or list the stored analyses")
    .argument("[analysis]", "its id or name");
  add(exporter, [workspaceFlag(), ...outputFlags()]).action(exportStored);
}
