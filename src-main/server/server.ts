import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { getRequestListener } from "@hono/node-server";
import { serveStatic } from "@hono/node-server/serve-static";
import { Hono } from "hono";
import { DriftlabError, describeError } from "../../core/base/errors.ts";
import { rememberWorkspace } from "../../data/workspace/recent.ts";
import type { Service } from "../service/service.ts";
import { ownPageOnly, tokenRequired } from "./guard.ts";
import { apiRoutes } from "./routes.ts";

export interface ServerOptions {
  /** 0 picks a free one. */
  readonly port?: number;
  readonly token?: string;
  /** The built page. By default, where the build puts it. */
  readonly pageFolder?: string;
}

export interface RunningServer {
  /** With the token. */
  readonly url: string;
  close(): Promise<void>;
}

const STATUSES: ReadonlyMap<string, 404 | 409 | 413 | 500> = new Map([
  ["not-found", 404],
  ["cancelled", 409],
  ["other-workspace", 409],
  ["file-too-large", 413],
  ["internal", 500],
]);

async function listen(server: Server, port: number): Promise<void> {
  await once(server.listen(port, "127.0.0.1"), "listening").catch((error: unknown) => {
    const cause = (error as NodeJS.ErrnoException).code === "EADDRINUSE" ? "is in use" : "cannot be opened";
    throw new DriftlabError("port", `Port ${port} ${cause}. Choose another, or 0 for any free one.`, { field: "port" });
  });
}

/** Refuses a port that is taken, before a workspace is made or upgraded for it. */
export async function checkPort(port: number): Promise<void> {
  const server = createServer();
  await listen(server, port);
  await once(server.close(), "close");
}

export async function startServer(service: Service, options: ServerOptions = {}): Promise<RunningServer> {
  const {
    port = 0,
    token = randomBytes(24).toString("hex"),
    pageFolder = fileURLToPath(new URL("../renderer", import.meta.url)),
  } = options;
  const boundPort = (): number => (server.address() as AddressInfo).port;
  const app = new Hono()
    .use(ownPageOnly(boundPort))
    .use("/api/*", tokenRequired(token))
    .route("/api", apiRoutes(service))
    .get("*", serveStatic({ root: pageFolder }))
    .notFound((context) => context.json({ error: { code: "not-found", message: "There is no such route." } }, 404))
    .onError((error, context) => {
      const info = describeError(error);
      return context.json({ error: info }, STATUSES.get(info.code) ?? 400);
    });
  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  const server = createServer((request, response) => void listener(request, response));
  await listen(server, port);
  rememberWorkspace(service.workspace.path);
  return {
    url: `http://${(server.address() as AddressInfo).address}:${boundPort()}/?token=${token}`,
    async close(): Promise<void> {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
