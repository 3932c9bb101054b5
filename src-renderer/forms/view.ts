import type { DatasetRecord, Draft } from "../../core/datasets/records.ts";
import type { Summary } from "../../core/datasets/summary.ts";
import type { WorkspaceState } from "../../src-main/service/contract.ts";
import type { Layout } from "../fields/field.ts";
import type { FormValues } from "../fields/form.ts";

/** What a layout may depend on. */
export interface Scene {
  readonly form: FormValues;
  readonly dataset?: DatasetRecord;
  readonly workspace: Pick<WorkspaceState, "datasets" | "analyses">;
  /** Sets an option to the model that a run fitted. */
  readonly takeModel: (path: string, runId: number) => void;
}

/** The exports of an analysis's view.ts. Without one, the page goes by the definition alone. */
export interface View {
  readonly layout?: (scene: Scene) => Layout;
  /** The options that a new analysis starts with. */
  readonly start?: (dataset?: DatasetRecord) => object;
  /** Whether it reruns by itself as its options change. The spec has its defaults, but need not be valid. */
  readonly isQuick?: (spec: Draft, summary?: Summary) => boolean;
}
