import { timingSafeEqual } from "node:crypto";
import type { Context, MiddlewareHandler } from "hono";

const POLICY: string = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

function refuse(context: Context, status: 401 | 403, message: string): Response {
  return context.json({ error: { code: status === 401 ? "unauthorised" : "forbidden", message } }, status);
}

/** The Host check defeats DNS rebinding, and the Origin check other sites in the same browser. */
export function ownPageOnly(port: () => number): MiddlewareHandler {
  return async (context, next) => {
    const [host = "", origin] = [context.req.header("host"), context.req.header("origin")];
    const isOwnHost = [`127.0.0.1:${port()}`, `localhost:${port()}`].includes(host);
    if (!isOwnHost || (origin !== undefined && origin !== `http://${host}`))
      return refuse(context, 403, "Driftlab answers only its own page, at the address that it printed.");
    await next();
    context.header("Content-Security-Policy", POLICY);
    context.header("Referrer-Policy", "no-referrer");
    context.header("X-Content-Type-Options", "nosniff");
    context.header("Cache-Control", "no-store");
    return undefined;
  };
}

/** Event streams and downloads cannot set a header, so the token may be in the query too. */
export function tokenRequired(token: string): MiddlewareHandler {
  const expected = Buffer.from(token);
  return async (context, next) => {
    const given = Buffer.from(
      context.req.header("authorization")?.replace(/^Bearer /, "") ?? context.req.query("token") ?? "",
    );
    if (given.length === expected.length && timingSafeEqual(given, expected)) return next();
    return refuse(
      context,
      401,
      "This page's token is missing or out of date. Open the address that Driftlab printed when it started.",
    );
  };
}
