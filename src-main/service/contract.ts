// What the page and the service say to each other. Types only, so that the page can share them.
import type { Progress } from "../../core/base/context.ts";
import type { ReadOptions } from "../../core/datasets/read-options.ts";
import type { AnalysisRecord, DatasetRecord } from "../../core/datasets/records.ts";
import type { ErrorInfo } from "../../core/base/errors.ts";
import type { CommandName } from "./commands.ts";

export interface AnalysisState extends AnalysisRecord {
  readonly running: boolean;
  /** Why the latest run was refused, or that it was interrupted. */
  readonly error: ErrorInfo | null;
}

/** A file that has reached the service and is not stored yet. */
export interface Upload {
  readonly id: number;
  readonly name: string;
  /** The stored dataset whose place it takes. */
  readonly datasetId: number | null;
  /** Whether it is a newer file for that dataset, and not its own file to be read another way. */
  readonly isRefresh: boolean;
  /** The reading options to start from. */
  readonly asked: ReadOptions;
}

export interface KnownWorkspace {
  /** Stands for its path in requests. */
  readonly key: string;
  readonly name: string;
  readonly folder: string;
}

/** The line that repeats a run. Where the spec is too long for one, it reads the result's JSON export. */
export interface CommandLine {
  readonly command: string;
  readonly needsExport: boolean;
}

export interface WorkspaceState {
  readonly key: string;
  readonly name: string;
  /** The edits that would be undone and redone next, such as "delete Fit". */
  readonly undo: string | null;
  readonly redo: string | null;
  readonly datasets: readonly DatasetRecord[];
  readonly analyses: readonly AnalysisState[];
  readonly uploads: readonly Upload[];
  readonly samples: readonly { readonly name: string; readonly title: string; readonly description: string }[];
}

export type JobKey = `analysis ${number}` | `upload ${number}`;

export type ServiceEvent =
  | { readonly type: "state"; readonly state: WorkspaceState }
  | { readonly type: "progress"; readonly job: JobKey; readonly progress: Progress };

export interface DesktopBridge {
  onCommand(listener: (command: CommandName) => void): void;
}
