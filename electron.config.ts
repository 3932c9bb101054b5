import { basename, resolve } from "node:path";
import vue from "@vitejs/plugin-vue";
import { defineConfig } from "electron-vite";
import type { Plugin } from "vite";

const inRoot = (path: string): string => resolve(import.meta.dirname, path);
const inCore =
  (folder: string) =>
  (id: string): boolean =>
    resolve(id).startsWith(inRoot(`core/${folder}`));

/** claygl evaluates sizes such as "width * dpr / 2" with `new Function`, which the page's policy forbids. */
function sizesWithoutEval(): Plugin {
  const original = "new Function('width', 'height', 'dpr', 'return ' + exprRes[1])";
  const replacement = String.raw`(width, height, dpr) => {
    const valueOf = (word) => ({ width, height, dpr })[word] ?? Number(word);
    const product = (text) => [...text.matchAll(/(\/?)\s*([\w.]+)/g)].reduce((total, [, over, word]) => (over ? total / valueOf(word) : total * valueOf(word)), 1);
    return exprRes[1].includes(",") ? exprRes[1].split(",").map(product) : product(exprRes[1]);
  }`;
  return {
    name: "sizes-without-eval",
    transform(code: string, id: string): string | undefined {
      if (!id.endsWith("claygl/src/createCompositor.js")) return undefined;
      if (!code.includes(original)) throw new Error("claygl has changed: check how it evaluates sizes");
      return code.replace(original, () => replacement);
    },
  };
}

export default defineConfig({
  main: {
    build: {
      outDir: "out/main",
      // zod is a hundred files, which every command would otherwise load one by one.
      externalizeDeps: { exclude: ["zod"] },
      rolldownOptions: {
        input: {
          shell: inRoot("src-main/desktop/shell.ts"),
          "service-process": inRoot("src-main/desktop/service-process.ts"),
          worker: inRoot("src-main/service/worker.ts"),
          cli: inRoot("src-main/cli/main.ts"),
          library: inRoot("src-main/library.ts"),
        },
        preserveEntrySignatures: "exports-only",
        output: {
          format: "es",
          // Chunks stay beside the entries, because modules find the worker and the page relative to themselves.
          chunkFileNames: "[name]-[hash].js",
          // Node loads a few large files sooner than many small ones, and an analysis loads only the engines it uses.
          codeSplitting: {
            groups: [
              { name: "definitions", test: inCore(""), tags: ["$initial"] },
              ...["numerics", "models", "engines/simulation", "engines/inference"].map((folder) => ({
                name: basename(folder),
                test: inCore(folder),
              })),
            ],
          },
        },
      },
    },
  },
  preload: {
    build: {
      outDir: "out/preload",
      rolldownOptions: { input: { preload: inRoot("src-main/desktop/preload/preload.ts") }, output: { format: "cjs" } },
    },
  },
  renderer: {
    root: inRoot("src-renderer"),
    plugins: [vue(), sizesWithoutEval()],
    build: {
      outDir: "out/renderer",
      minify: true,
      // The page also runs in whatever browser the user has.
      target: "es2023",
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { input: inRoot("src-renderer/index.html") },
    },
  },
});
