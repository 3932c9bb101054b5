import { Hono, type Context, type Next } from "hono";
import { streamSSE } from "hono/streaming";
import { z } from "zod";
import type { Result } from "../../core/analyses/result.ts";
import { readOptionsSchema } from "../../core/datasets/read-options.ts";
import { DriftlabError } from "../../core/errors.ts";
import { validate } from "../../core/validate.ts";
import { exportFormats, exportResult, mediaTypes } from "../../data/export/export.ts";
import { checkSize } from "../../data/import/limits.ts";
import type { ServiceEvent } from "../service/contract.ts";
import type { Service } from "../service/service.ts";

const nameSchema = z.string().trim().min(1).max(300);
const draftSchema = z.looseObject({ analysis: z.string() });
const readingSchema = z.strictObject({ read: readOptionsSchema.default({}) });
const exportSchema = z.object({ format: z.enum(exportFormats).default("json"), table: z.string().optional() });

async function bodyOf<T>(context: Context, schema: z.ZodType<T>): Promise<T> {
  const body: unknown = await context.req.json().catch(() => {
    throw new DriftlabError("bad-request", "The request's body must be JSON.");
  });
  return validate(schema, body);
}

/** A body is refused by its stated length, before any of it is read. */
function limitBody(context: Context, next: Next): Promise<void> {
  if (context.req.header("transfer-encoding") !== undefined)
    throw new DriftlabError("bad-request", "A request's body must come with a Content-Length.");
  checkSize(Number(context.req.header("content-length") ?? 0));
  return next();
}

function idOf(context: Context): number {
  return Number(context.req.param("id"));
}

function dataRoutes(service: Service): Hono {
  return new Hono()
    .post("/uploads", async (context) => {
      const name = validate(nameSchema, context.req.query("name"), ["name"]);
      return context.json({ id: service.stage({ name, bytes: new Uint8Array(await context.req.arrayBuffer()) }) }, 201);
    })
    .post("/uploads/:id/preview", async (context) =>
      context.json(await service.preview(idOf(context), (await bodyOf(context, readingSchema)).read)),
    )
    .post("/uploads/:id/store", async (context) =>
      context.json(await service.store(idOf(context), (await bodyOf(context, readingSchema)).read)),
    )
    .delete("/uploads/:id", (context) => {
      service.discard(idOf(context));
      return context.body(null, 204);
    })
    .get("/datasets/:id/sketch", (context) => context.json(service.workspace.sketch(idOf(context))))
    .post("/datasets/:id/reread", (context) =>
      context.json({ id: service.stage(service.workspace.originalFile(idOf(context)), idOf(context)) }, 201),
    )
    .patch("/datasets/:id", async (context) => {
      const { name } = await bodyOf(context, z.strictObject({ name: nameSchema }));
      service.change((workspace) => workspace.rename("dataset", idOf(context), name));
      return context.body(null, 204);
    })
    .delete("/datasets/:id", (context) => {
      service.remove("dataset", idOf(context));
      return context.body(null, 204);
    });
}

function analysisRoutes(service: Service): Hono {
  return new Hono()
    .post("/samples/:name", async (context) =>
      context.json({ id: await service.addSample(context.req.param("name")) }, 201),
    )
    .post("/analyses", async (context) => {
      const schema = z.strictObject({
        name: nameSchema,
        datasetId: z.int().nullable().default(null),
        spec: draftSchema,
      });
      const { name, datasetId, spec } = await bodyOf(context, schema);
      return context.json({ id: service.addAnalysis(name, datasetId, spec) }, 201);
    })
    .patch("/analyses/:id", async (context) => {
      const { name, spec } = await bodyOf(
        context,
        z.strictObject({ name: nameSchema.optional(), spec: draftSchema.optional() }),
      );
      service.change((workspace) =>
        workspace.transaction(() => {
          if (name !== undefined) workspace.rename("analysis", idOf(context), name);
          if (spec !== undefined) workspace.setSpec(idOf(context), spec);
        }),
      );
      return context.body(null, 204);
    })
    .delete("/analyses/:id", (context) => {
      service.remove("analysis", idOf(context));
      return context.body(null, 204);
    })
    .post("/analyses/:id/run", (context) => {
      void service.run(service.workspace.analysis(idOf(context)).id);
      return context.body(null, 202);
    })
    .delete("/analyses/:id/run", (context) => {
      service.cancel(idOf(context));
      return context.body(null, 204);
    })
    .get("/runs/:id", (context) =>
      context.body(service.workspace.result(idOf(context)), 200, { "Content-Type": mediaTypes.json }),
    )
    .get("/runs/:id/export", async (context) => {
      const { format, table } = validate(exportSchema, context.req.query());
      const result = JSON.parse(service.workspace.result(idOf(context))) as Result;
      const contents = await exportResult(result, format, table);
      const name = [result.analysis, idOf(context), table]
        .filter(Boolean)
        .join("-")
        .replace(/[^\w-]/g, "");
      const headers = {
        "Content-Type": mediaTypes[format],
        "Content-Disposition": `attachment; filename="${name}.${format}"`,
      };
      return context.body(Buffer.from(contents), 200, headers);
    });
}

/** Everything under /api. No route takes a path: files come in as bytes and go out as downloads. */
export function apiRoutes(service: Service): Hono {
  return new Hono()
    .use(limitBody)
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
    .route("/", dataRoutes(service))
    .route("/", analysisRoutes(service));
}
