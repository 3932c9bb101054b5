import { readFileSync } from "node:fs";
import { DebugLogger } from "builder-util";
import { validateConfiguration } from "app-builder-lib/out/util/config/config.js";
import { expect, it } from "vitest";
import { WORKSPACE_EXTENSION } from "../../data/workspace/location.ts";

const inRoot = (path) => readFileSync(new URL(`../../${path}`, import.meta.url));
const config = JSON.parse(inRoot("electron-builder.json"));

it("has a configuration that electron-builder accepts, with an icon for each system and the file type", async () => {
  const validate = (own) => validateConfiguration(own, new DebugLogger(false));
  await validate(config);
  await expect(validate({ ...config, linux: { taget: "AppImage" } })).rejects.toThrow(/linux/);
  // A PNG's width follows its signature. macOS asks for 512 at the least.
  for (const system of ["linux", "mac", "win"])
    expect(inRoot(config[system].icon).readUInt32BE(16)).toBeGreaterThanOrEqual(512);
  expect(config.fileAssociations.map(({ ext }) => `.${ext}`)).toEqual([WORKSPACE_EXTENSION]);
});
