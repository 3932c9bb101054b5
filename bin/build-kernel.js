// Compiles the AssemblyScript kernel into a module of bytes, which `core` can load without a file system.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const baseDir = fileURLToPath(new URL("../core/numerics/kernel", import.meta.url));
const flags = ["--enable", "simd", "--runtime", "stub", "-O3", "--noAssert", "--use", "abort="];

const { error, stderr } = await asc.main(["assembly/index.ts", "--baseDir", baseDir, "-o", "kernel.wasm", ...flags], {
  writeFile(name, contents) {
    if (!name.endsWith(".wasm") || typeof contents === "string") return;
    const source = `export const kernelBytes: Uint8Array<ArrayBuffer> = new Uint8Array([${contents.join(",")}]);\n`;
    writeFileSync(new URL("../core/numerics/kernel/compiled.ts", import.meta.url), source);
  },
});
if (error) {
  process.stderr.write(stderr.toString());
  process.exit(1);
}
