import { Hono, type Context, type Next } from "hono";
import { streamSSE } from "hono/streaming";
import { z } from "zod";
import type { Result } from "../../core/base/result.ts";
import { readOptionsSchema } from "../../core/datasets/read-options.ts";
import { lastRows, sketchOf } from "../../core/datasets/sketch.ts";
import { DriftlabError } from "../../core/base/errors.ts";
import { validate } from "../../core/base/validate.ts";
import { allFormats, exportName, exportResult, mediaTypes } from "../../data/export/export.ts";
import { newWorkspacePath } from "../../data/workspace/recent.ts";
import type { ItemKind } from "../../data/workspace/workspace.ts";
import { commandLineOf } from "../flags/command-line.ts";
import type { ServiceEvent } from "../service/contract.ts";
import type { Service } from "../service/service.ts";
import { bodyOf, doing, idOf, limitBody, nameSchema } from "./requests.ts";

const LONGEST_NOTE: number = 20_000;
const optionalNumber = z.coerce.number().optional();
const draftSchema = z.looseObject({ analysis: z.string() });
const readingSchema = z.strictObject({ read: readOptionsSchema.default({}) });
const uploadSchema = z.object({ name: nameSchema, dataset: optionalNumber });
const windowSchema = z.object({ column: z.string().optional(), from: optionalNumber, to: optionalNumber });
const exportSchema = z.object({ format: z.enum(allFormats).default("json"), table: z.string().optional() });
const newAnalysisSchema = z.strictObject({
  name: nameSchema,
  datasetId: z.int().nullable().default(null),
  spec: draftSchema,
});
const changeSchema = z
  .strictObject({ name: nameSchema, note: z.string().max(LONGEST_NOTE), position: z.int().min(0), spec: draftSchema })
  .partial();

function workspaceRoutes(service: Service): Hono {
  return new Hono()
    .get("/workspace", (context) => context.json(service.state()))
    .get("/events", (context) =>
      streamSSE(context, async (stream) => {
        const send = (event: ServiceEvent): void => void stream.writeSSE({ data: JSON.stringify(event), retry: 500 });
        const unsubscribe = service.subscribe(send);
        send({ type: "state", state: service.state() });
        await new Promise<void>((resolve) => stream.onAbort(resolve));
        unsubscribe();
      }),
    )
    .get("/workspaces", (context) => context.json(service.workspaces()))
    .post(
      "/workspaces",
      doing(async (context) =>
        service.switchTo(newWorkspacePath((await bodyOf(context, z.strictObject({ name: nameSchema }))).name)),
      ),
    )
    .post(
      "/workspaces/:key/open",
      doing((context) => service.switchToKnown(context.req.param("key") ?? "")),
    )
    .post(
      "/undo",
      doing(() => service.edits.travel("undo")),
    )
    .post(
      "/redo",
      doing(() => service.edits.travel("redo")),
    );
}

/** What datasets and analyses have in common. */
function itemRoutes(service: Service, kind: ItemKind): Hono {
  const change = async (context: Context): Promise<void> => {
    const id = idOf(context);
    const { name, note, position, spec } = await bodyOf<z.infer<typeof changeSchema>>(
      context,
      kind === "analysis" ? changeSchema : changeSchema.omit({ spec: true }),
    );
    const apply = (): void => {
      if (spec !== undefined) service.workspace.setSpec(id, spec);
      if (name !== undefined) service.edits.setText(kind, id, "name", name);
      if (note !== undefined) service.edits.setText(kind, id, "note", note);
      if (position !== undefined) service.edits.move(kind, id, position);
    };
    service.change(() => service.workspace.transaction(apply));
  };
  return new Hono()
    .patch("/:id", doing(change))
    .delete(
      "/:id",
      doing((context) => service.edits.remove(kind, idOf(context))),
    )
    .post("/:id/duplicate", (context) => context.json({ id: service.edits.duplicate(kind, idOf(context)) }, 201));
}

function dataRoutes(service: Service): Hono {
  return new Hono()
    .post("/uploads", async (context) => {
      const { name, dataset } = validate(uploadSchema, context.req.query());
      const bytes = new Uint8Array(await context.req.arrayBuffer());
      return context.json({ id: service.intake.stage({ name, bytes }, dataset) }, 201);
    })
    .post("/uploads/:id/preview", async (context) =>
      context.json(await service.intake.preview(idOf(context), (await bodyOf(context, readingSchema)).read)),
    )
    .post("/uploads/:id/store", async (context) =>
      context.json(await service.intake.store(idOf(context), (await bodyOf(context, readingSchema)).read)),
    )
    .delete(
      "/uploads/:id",
      doing((context) => service.intake.discard(idOf(context))),
    )
    .get("/datasets/:id/sketch", (context) => {
      const [id, window] = [idOf(context), validate(windowSchema, context.req.query())];
      return context.json(
        Object.keys(window).length === 0 ? service.workspace.sketch(id) : sketchOf(service.browse(id), window),
      );
    })
    .get("/datasets/:id/rows", (context) => context.json(lastRows(service.browse(idOf(context)))))
    .post("/datasets/:id/reread", (context) =>
      context.json({ id: service.intake.stage(service.workspace.originalFile(idOf(context)), idOf(context)) }, 201),
    );
}

function analysisRoutes(service: Service): Hono {
  const existing = (context: Context): number => service.workspace.analysis(idOf(context)).id;
  return new Hono()
    .post("/samples/:name", async (context) =>
      context.json({ id: await service.addSample(context.req.param("name")) }, 201),
    )
    .post("/analyses", async (context) => {
      const { name, datasetId, spec } = await bodyOf(context, newAnalysisSchema);
      return context.json({ id: service.runner.add(name, datasetId, spec) }, 201);
    })
    .post(
      "/analyses/:id/run",
      doing((context) => void service.runner.run(existing(context)), 202),
    )
    .delete(
      "/analyses/:id/run",
      doing((context) => service.runner.cancel(idOf(context))),
    )
    .get("/analyses/:id/runs", (context) => context.json(service.workspace.runs.of(existing(context))));
}

function runRoutes(service: Service): Hono {
  const resultOf = (context: Context): Result => JSON.parse(service.workspace.runs.result(idOf(context))) as Result;
  return new Hono()
    .get("/:id", (context) =>
      context.body(service.workspace.runs.result(idOf(context)), 200, { "Content-Type": mediaTypes.json }),
    )
    .delete(
      "/:id",
      doing((context) => service.edits.remove("run", idOf(context))),
    )
    .get("/:id/command", (context) => {
      const run = service.workspace.runs.summary(idOf(context));
      const { datasetId } = service.workspace.analysis(run.analysisId);
      return context.json(
        commandLineOf(run, resultOf(context), datasetId === null ? undefined : service.workspace.dataset(datasetId)),
      );
    })
    .get("/:id/export", async (context) => {
      const [{ format, table }, result] = [validate(exportSchema, context.req.query()), resultOf(context)];
      const headers = {
        "Content-Type": mediaTypes[format],
        "Content-Disposition": `attachment; filename="${exportName(result, idOf(context), table)}.${format}"`,
      };
      return context.body(Buffer.from(await exportResult(result, format, table)), 200, headers);
    });
}

/** Everything under /api. No route takes a path: files come in as bytes and go out as downloads. */
export function apiRoutes(service: Service): Hono {
  // Ids belong to a workspace, so a page that has not yet heard of a switch must not use its own.
  const sameWorkspace = (context: Context, next: Next): Promise<void> => {
    if ((context.req.header("driftlab-workspace") ?? service.key) === service.key) return next();
    throw new DriftlabError(
      "other-workspace",
      "Another workspace has been opened since this page was loaded. Reload it.",
    );
  };
  return new Hono()
    .use(limitBody, sameWorkspace)
    .route("/", workspaceRoutes(service))
    .route("/", dataRoutes(service))
    .route("/", analysisRoutes(service))
    .route("/datasets", itemRoutes(service, "dataset"))
    .route("/analyses", itemRoutes(service, "analysis"))
    .route("/runs", runRoutes(service));
}
