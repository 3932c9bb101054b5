import { mkdirSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, describe, expect, it } from "vitest";
import { apiRoutes } from "../../../src-main/server/routes.ts";
import { startServer } from "../../../src-main/server/server.ts";
import { Service } from "../../../src-main/service/service.ts";
import { refusal, scratchFolder } from "../../support/data.ts";

const folder = scratchFolder();
const pageFolder = join(folder, "page");
mkdirSync(pageFolder);
writeFileSync(join(pageFolder, "index.html"), "the page");
writeFileSync(join(folder, "outside.txt"), "outside");
const service = new Service(join(folder, "server.driftlab"));
const server = await startServer(service, { pageFolder });
afterAll(() => server.close().then(() => service.close()));
const { port, origin, searchParams } = new URL(server.url);
const bearer = { authorization: `Bearer ${searchParams.get("token")}` };

function send(method, path, headers = {}, body?) {
  return new Promise((resolve, reject) => {
    const answered = async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await text(response) });
    request({ host: "127.0.0.1", port, method, path, headers, agent: false }, answered).on("error", reject).end(body);
  });
}

describe("the server", () => {
  it.each([
    ["the token", bearer, 200],
    ["the token and its own origin", { ...bearer, origin }, 200],
    ["no token", {}, 401],
    ["a wrong token", { authorization: `Bearer ${"0".repeat(48)}` }, 401],
    ["a foreign Host", { ...bearer, host: `rebound.example:${port}` }, 403],
    ["a foreign Origin", { ...bearer, origin: "https://other.example" }, 403],
    ["a null Origin", { ...bearer, origin: "null" }, 403],
  ])("answers a request with %s", async (_, headers, status) => {
    expect((await send("GET", "/api/workspace", headers)).status).toBe(status);
  });

  it("serves the page under a policy without eval, and nothing outside its folder", async () => {
    const page = await send("GET", "/");
    expect(page.body).toBe("the page");
    expect(page.headers["content-security-policy"]).toMatch(/^default-src 'self';(?!.*unsafe-eval)/);
    // The adapter refuses an encoded dot segment before any route sees it.
    const statuses = { "/../outside.txt": 404, "/%2e%2e/outside.txt": 400, "/..%2foutside.txt": 404 };
    for (const [path, status] of Object.entries(statuses)) expect((await send("GET", path)).status).toBe(status);
  });

  it("takes a file as bytes and stores it", async () => {
    const { id } = JSON.parse((await send("POST", "/api/uploads?name=a.csv", bearer, "t,x\n0,1\n1,3\n2,2\n")).body);
    expect(JSON.parse((await send("POST", `/api/uploads/${id}/store`, bearer, "{}")).body)).toMatchObject({
      name: "a",
      summary: { rows: 3 },
    });
  });

  it.each([
    ["POST", "/api/analyses", "{", 400, /must be JSON/],
    ["POST", "/api/analyses", '{"name":"a","spec":{"analysis":"skwe"}}', 400, /Did you mean "skew"/],
    [
      "POST",
      "/api/analyses",
      `{"name":"a","spec":{"analysis":"skew","a":${"[".repeat(5000)}${"]".repeat(5000)}}}`,
      400,
      /32 levels/,
    ],
    ["POST", "/api/workspaces", '{"name":"../outside"}', 400, /cannot be a file's name/],
    ["POST", "/api/workspaces/..%2fother.driftlab/open", undefined, 404, /moved or deleted/],
    ["GET", "/api/runs/99", undefined, 404, /no run 99/],
  ])("explains a bad %s %s (%#)", async (method, path, body, status, message) => {
    const response = await send(method, path, bearer, body);
    expect([response.status, JSON.parse(response.body).error.message]).toEqual([
      status,
      expect.stringMatching(message),
    ]);
  });

  it("refuses an upload over the limit from its stated length alone", async () => {
    const response = await send("POST", "/api/uploads?name=a.csv", { ...bearer, "content-length": 3e8 });
    expect([response.status, response.body]).toEqual([413, expect.stringMatching(/300 MB, over the limit of 200 MB/)]);
  });

  it("refuses a request over the limit, and one that is meant for another workspace", async () => {
    expect((await send("POST", "/api/analyses", { ...bearer, "content-length": 2e7 })).body).toMatch(
      /request is 20 MB, over the limit of 16/,
    );
    expect((await send("DELETE", "/api/datasets/1", { ...bearer, "driftlab-workspace": "another" })).status).toBe(409);
  });

  it("asks every route for the token, and listens on loopback alone", async () => {
    const routes = apiRoutes(service).routes.filter(({ method }) => method !== "ALL");
    expect(routes.length).toBeGreaterThan(20);
    for (const { method, path } of routes)
      expect((await send(method, `/api${path.replace(/:\w+/, "1")}`)).status, path).toBe(401);
    expect(new URL(server.url).hostname).toBe("127.0.0.1");
  });

  it("opens no file that a spec names", async () => {
    writeFileSync(join(folder, "named.csv"), "t,x\n0,1\n1,3\n2,2\n");
    const id = service.workspace.addAnalysis("a", null, {
      analysis: "sample",
      law: { name: "data" },
      data: { path: join(folder, "named.csv") },
    });
    await service.runner.run(id);
    expect(service.state().analyses.at(-1).error.message).toMatch(/needs a series/);
  });

  it("says when its port is taken", async () => {
    expect((await refusal(() => startServer(service, { port: Number(port), pageFolder }))).message).toMatch(
      /is in use/,
    );
  });
});
