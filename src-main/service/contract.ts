// What the page and the service say to each other. Types only, so that the page can share them.
import type { Progress } from "../../core/analyses/context.ts";
import type { AnalysisRecord, DatasetRecord } from "../../core/datasets/records.ts";
import type { ErrorInfo } from "../../core/errors.ts";

export interface AnalysisState extends AnalysisRecord {
  readonly running: boolean;
  /** Why the latest run was refused. */
  readonly error: ErrorInfo | null;
}

/** A file that has reached the service and is not stored yet. */
export interface Upload {
  readonly id: number;
  readonly name: string;
  /** Set when it is the original of a stored dataset, which is to be read another way. */
  readonly datasetId: number | null;
}

export interface WorkspaceState {
  readonly name: string;
  readonly datasets: readonly DatasetRecord[];
  readonly analyses: readonly AnalysisState[];
  readonly uploads: readonly Upload[];
  readonly samples: readonly { readonly name: string; readonly title: string; readonly description: string }[];
}

export type JobKey = `analysis ${number}` | `upload ${number}`;

export type ServiceEvent =
  | { readonly type: "state"; readonly state: WorkspaceState }
  | { readonly type: "progress"; readonly job: JobKey; readonly progress: Progress };

/** What the desktop's menu can ask of the page. */
export type MenuCommand = "run" | "export-json" | "export-csv";

export interface DesktopBridge {
  onCommand(listener: (command: MenuCommand) => void): void;
}
