// The public surface. A line may be added to a snapshot; once released, none may go.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { createProgram } from "../../src-main/cli/program.ts";
import { apiRoutes } from "../../src-main/server/routes.ts";

const expectSnapshot = (lines, name) => expect(`${lines.join("\n")}\n`).toMatchFileSnapshot(`surface/${name}.txt`);

it("keeps the commands and their flags", async () => {
  const lines = createProgram().commands.flatMap((command) => [
    `${command.name()} ${command.usage()}`,
    ...command.options.map(({ flags, argChoices }) => `  ${flags}${argChoices ? ` ${argChoices.join(" ")}` : ""}`),
  ]);
  await expectSnapshot(lines, "flags");
});

it("has an example in the help of every command", () => {
  for (const command of createProgram().commands) {
    let help = "";
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toMatch(new RegExp(`Examples?:\\n  driftlab ${command.name()}`));
  }
});

it("keeps the routes", async () => {
  const routes = apiRoutes({}).routes.filter(({ method }) => method !== "ALL");
  await expectSnapshot(routes.map(({ method, path }) => `/api${path} ${method}`).sort(), "routes");
});

it("keeps the library's exports, types included", async () => {
  const declarations = readFileSync(new URL("../../out/types/src-main/library.d.ts", import.meta.url), "utf8");
  const lines = declarations
    .replace(/\/\*\*.*?\*\/| from ".*?"/gs, "")
    .split("\n")
    .filter((line) => line.trim() !== "" && !line.startsWith("import"));
  await expectSnapshot([...Object.keys(await import("../../src-main/library.ts")).sort(), ...lines], "exports");
});
