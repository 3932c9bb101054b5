// Reading a request.
import type { Context, Next } from "hono";
import { z } from "zod";
import { DriftlabError } from "../../core/base/errors.ts";
import { validate } from "../../core/base/validate.ts";
import { LARGEST_JSON, checkSize } from "../../data/import/cells/limits.ts";

export const nameSchema = z.string().trim().min(1).max(300);

export async function bodyOf<T>(context: Context, schema: z.ZodType<T>): Promise<T> {
  checkSize(Number(context.req.header("content-length") ?? 0), LARGEST_JSON);
  const body: unknown = await context.req.json().catch(() => {
    throw new DriftlabError("bad-request", "The request's body must be JSON.");
  });
  return validate(schema, body);
}

/** A body is refused by its stated length, before any of it is read. */
export function limitBody(context: Context, next: Next): Promise<void> {
  if (context.req.header("transfer-encoding") !== undefined)
    throw new DriftlabError("bad-request", "A request's body must come with a Content-Length.");
  checkSize(Number(context.req.header("content-length") ?? 0));
  return next();
}

export function idOf(context: Context): number {
  return Number(context.req.param("id"));
}

/** Does the work, and answers that there is nothing to say. */
export function doing(
  work: (context: Context) => unknown,
  status: 202 | 204 = 204,
): (context: Context) => Promise<Response> {
  return async (context) => {
    await work(context);
    return context.body(null, status);
  };
}
