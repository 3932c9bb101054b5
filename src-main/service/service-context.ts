import type { Workspace } from "../../data/workspace/workspace.ts";
import type { JobRunner } from "./jobs.ts";

/** What the parts of the service share while one workspace is open. */
export interface ServiceContext {
  readonly workspace: Workspace;
  readonly jobs: JobRunner;
  /** Makes a change, and then tells the listeners how things stand. */
  change<T>(work: () => T): T;
}
