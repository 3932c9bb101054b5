// The public surface. A line may be added to a snapshot; once released, none may go.
import { readFileSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { createProgram } from "../../src-main/cli/program.ts";
import { apiRoutes } from "../../src-main/server/routes.ts";

const expectSnapshot = (lines, name) => expect(`${lines.join("\n")}\n`).toMatchFileSnapshot(`surface/${name}.txt`);

/** Each command with its arguments, each of its flags with whether it takes a value, and each choice of a flag. */
function promisesIn(lines) {
  let command;
  return lines.flatMap((line) => {
    if (!line.startsWith(" ")) return (([command] = line.split(" ")), line);
    const [flag, value, ...choices] = line.trim().split(" ");
    return [`${command} ${flag}${value ? " VALUE" : ""}`, ...choices.map((choice) => `${command} ${flag} ${choice}`)];
  });
}

// A new flag needs no edit here. At a release, run this with DRIFTLAB_RELEASE=1 to add the new ones to the record.
it("keeps every released command, flag and choice", () => {
  const lines = createProgram().commands.flatMap((command) => [
    `${command.name()} ${command.usage()}`,
    ...command.options.map(({ flags, argChoices }) => `  ${flags}${argChoices ? ` ${argChoices.join(" ")}` : ""}`),
  ]);
  const record = new URL("surface/flags.txt", import.meta.url);
  const [released, present] = [readFileSync(record, "utf8").trimEnd().split("\n"), lines].map(promisesIn);
  expect(released.length).toBeGreaterThan(300);
  expect(released.filter((promise) => !present.includes(promise))).toEqual([]);
  if (process.env.DRIFTLAB_RELEASE) writeFileSync(record, `${lines.join("\n")}\n`);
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
