import { parse } from "node:path";
import type { ReadOptions } from "../../core/datasets/read-options.ts";
import type { DatasetRecord } from "../../core/datasets/records.ts";
import type { Preview } from "../../core/datasets/summary.ts";
import { DriftlabError } from "../../core/base/errors.ts";
import { quoted } from "../../core/base/text.ts";
import { loadFile, sha256Of } from "../../data/disk/files.ts";
import type { DataFile } from "../../data/import/read.ts";
import type { ReadFile } from "../../data/workspace/workspace.ts";
import type { Upload } from "./contract.ts";
import type { ServiceContext } from "./service-context.ts";
import type { Edits } from "./edits.ts";
import type { WorkspaceRunner } from "./runner.ts";

const [MOST_UPLOADS, MOST_WAITING_BYTES]: readonly number[] = [50, 1e9];
/** Reading options that belong to one day's file, and so do not carry over to a newer one. */
const OF_THE_DAY: readonly string[] = ["valuationDate", "spot", "lastLine"];

/** Takes files into a workspace. */
export class Intake {
  readonly #context: ServiceContext;
  readonly #runner: WorkspaceRunner;
  readonly #edits: Edits;
  readonly #uploads: Map<number, { readonly upload: Upload; readonly file: DataFile }> = new Map();
  #nextUpload: number = 1;

  constructor(context: ServiceContext, runner: WorkspaceRunner, edits: Edits) {
    this.#context = context;
    this.#runner = runner;
    this.#edits = edits;
  }

  uploads(): Upload[] {
    return [...this.#uploads.values()].map(({ upload }) => upload);
  }

  /** Holds a file for preview, as a new dataset or in the place of one. Nothing is stored until `store`. */
  stage(file: DataFile, datasetId: number | null = null): number {
    const waiting = [...this.#uploads.values()].reduce((total, held) => total + held.file.bytes.length, 0);
    const { size } = this.#uploads;
    if (size >= MOST_UPLOADS || waiting > MOST_WAITING_BYTES)
      throw new DriftlabError("too-many-files", `${size} files are waiting already. Import or cancel those first.`);
    const replaced = datasetId === null ? undefined : this.#context.workspace.dataset(datasetId);
    const isRefresh = replaced !== undefined && replaced.sha256 !== sha256Of(file.bytes);
    const asked = Object.fromEntries(
      Object.entries(replaced?.asked ?? {}).filter(([option]) => !(isRefresh && OF_THE_DAY.includes(option))),
    );
    const id = this.#nextUpload++;
    this.#context.change(() =>
      this.#uploads.set(id, { upload: { id, name: file.name, datasetId, isRefresh, asked }, file }),
    );
    return id;
  }

  #held(id: number): { readonly upload: Upload; readonly file: DataFile } {
    const held = this.#uploads.get(id);
    if (!held) throw new DriftlabError("not-found", "That file is no longer waiting to be imported. Choose it again.");
    return held;
  }

  discard(uploadId: number): void {
    this.#context.jobs.cancel(`upload ${uploadId}`);
    this.#context.change(() => this.#uploads.delete(uploadId));
  }

  preview(uploadId: number, asked: ReadOptions): Promise<Preview> {
    return this.#context.jobs.run(`upload ${uploadId}`, "preview", { file: this.#held(uploadId).file, asked });
  }

  #read(file: DataFile, asked: ReadOptions, uploadId: number = this.#nextUpload++): Promise<ReadFile> {
    return this.#context.jobs.run(`upload ${uploadId}`, "read", { file, asked });
  }

  #add(file: DataFile, read: ReadFile): DatasetRecord {
    const { workspace } = this.#context;
    return this.#context.change(() =>
      workspace.dataset(workspace.addDataset(parse(file.name).name || "Pasted cells", file, read)),
    );
  }

  /** What depends on the dataset runs again. */
  #replace(id: number, file: DataFile, read: ReadFile): DatasetRecord {
    this.#context.change(() => this.#context.workspace.replaceData(id, file, read));
    void this.#runner.rerunOn(id);
    return this.#context.workspace.dataset(id);
  }

  async #goBackTo({ id, sha256, fileName, asked }: DatasetRecord): Promise<void> {
    const stored = this.#context.workspace.fileWithHash(sha256);
    if (!stored) throw new DriftlabError("not-found", `The workspace no longer holds ${fileName}. Import it again.`);
    const file = { ...stored, name: fileName };
    this.#replace(id, file, await this.#read(file, asked));
  }

  async store(uploadId: number, asked: ReadOptions): Promise<DatasetRecord> {
    const { file, upload } = this.#held(uploadId);
    const read = await this.#read(file, asked, uploadId);
    const before = upload.datasetId === null ? undefined : this.#context.workspace.dataset(upload.datasetId);
    if (before && upload.isRefresh && before.summary.kind !== read.summary.kind)
      throw new DriftlabError(
        "wrong-data",
        `${file.name} holds another kind of data than ${quoted(before.name)}. Choose a newer file of the same kind, or import this one by itself.`,
      );
    const after = before ? this.#replace(before.id, file, read) : this.#add(file, read);
    const label = `${upload.isRefresh ? "refresh" : "reread"} ${quoted(after.name)}`;
    if (before) this.#edits.record({ label, undo: () => this.#goBackTo(before), redo: () => this.#goBackTo(after) });
    this.discard(uploadId);
    return after;
  }

  /** Reads and stores in one go. */
  async importFile(file: DataFile, asked: ReadOptions = {}): Promise<DatasetRecord> {
    return this.#add(file, await this.#read(file, asked));
  }

  /** The dataset that holds these bytes, imported if there is none. */
  async datasetFor(file: DataFile): Promise<DatasetRecord> {
    const sha256 = sha256Of(file.bytes);
    return this.#context.workspace.datasets().find((dataset) => dataset.sha256 === sha256) ?? this.importFile(file);
  }

  /** Imports a file that is new to the workspace. One that raises a question waits in the preview instead. */
  async open(path: string): Promise<void> {
    const file = loadFile(path);
    await this.datasetFor(file).catch(() => this.stage(file));
  }
}
