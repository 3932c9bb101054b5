import { tmpdir } from "node:os";
import { join } from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Keeps the list of recent workspaces out of the user's own data folder.
    env: { XDG_DATA_HOME: join(tmpdir(), "driftlab-tests") },
    isolate: false,
    maxWorkers: "100%",
  },
});
