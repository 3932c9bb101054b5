// Past each limit, the refusal is clear, and comes within a small heap and the test's time.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateRawSync } from "node:zlib";
import { CFB, utils, write } from "@e965/xlsx";
import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../core/analyses/run.ts";
import { loadFile } from "../../data/disk/files.ts";
import { samples } from "../../data/samples/samples.ts";
import { launcher } from "../support/browser.ts";
import { runIn } from "../support/command.ts";
import { readText, refusal, scratchFolder } from "../support/data.ts";

const folder = scratchFolder();
const rates = samples[0].file.text();

/** An archive of one part, whose stated size is false. */
function zipOf(data) {
  const [local, central, end] = [Buffer.alloc(31), Buffer.alloc(47), Buffer.alloc(22)];
  local.write("PK\x03\x04");
  local.writeUInt16LE(8, 8);
  local.writeUInt16LE(1, 26);
  central.write("PK\x01\x02");
  central.writeUInt16LE(1, 28);
  end.write("PK\x05\x06");
  end.writeUInt16LE(1, 8);
  end.writeUInt32LE(local.length + data.length, 16);
  return Buffer.concat([local, data, central, end]);
}

function workbookWithRows(xml) {
  const book = utils.book_new(utils.aoa_to_sheet([[1]]));
  const archive = CFB.read(write(book, { type: "buffer" }), { type: "buffer" });
  CFB.utils.cfb_add(
    archive,
    "/xl/worksheets/sheet1.xml",
    Buffer.from(`<worksheet><sheetData>${xml}</sheetData></worksheet>`),
  );
  return CFB.write(archive, { type: "buffer", fileType: "zip" });
}

describe("a file", () => {
  it.each([
    [
      "unpacks to too much",
      () => zipOf(deflateRawSync(Buffer.alloc(310e6), { level: 1 })),
      /unpacks to over the limit of 300 MB/,
    ],
    [
      "has one cell far down",
      () => workbookWithRows('<row r="900000000"><c r="A900000000"><v>1</v></c></row>'),
      /over 50,000,000 cells/,
    ],
    ["has too many cells", () => `${",".repeat(4000)}1\n`.repeat(13_000), /over 50,000,000 cells/],
    ["has too many lines", () => "1\n".repeat(10_000_002), /over 10,000,000 lines/],
    ["has too long a line", () => ",".repeat(2e7), /a line of over 500,000 characters/],
    ["has too many columns", () => `${"1,".repeat(6000)}1\n`.repeat(5), /more than 5000 columns/],
  ])("that %s is refused", async (name, contents, message) => {
    writeFileSync(join(folder, name), contents());
    const { status, stderr } = await runIn(folder, process.execPath, [
      "--max-old-space-size=160",
      launcher,
      "inspect",
      name,
    ]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  });

  it.each(["a", "1.", "(", "a1 "])("with a heading of 400,000 characters of %j is read", async (unit) => {
    const { summary } = await readText(rates.replace("rate", `p${unit.repeat(4e5 / unit.length)}z`));
    expect([summary.rows, summary.defaultColumn.length <= 1001]).toEqual([3780, true]);
  });

  it("that never ends is refused", async ({ skip }) => {
    skip(process.platform === "win32", "it has no endless device");
    expect((await refusal(() => loadFile("/dev/zero"))).message).toMatch(/over the limit of 200 MB/);
  });

  it("with far more empty rows than full ones is read", async () => {
    expect((await readText(rates.split("\n", 30).join("\n") + "\n,".repeat(60_000))).summary.rows).toBe(29);
  });
});

describe("a spec", () => {
  const asian = samples[3].spec;

  it.each([
    ["a long formula", { payoff: "x + ".repeat(1e6) + "x" }, /4,?000/],
    ["a deep formula", { payoff: `${"(".repeat(200)}x${")".repeat(200)}` }, /100 levels/],
    ["too many dates", { steps: 1e9 }, /at most 1000000/],
    ["too many steps", { steps: 1e4, substeps: 1e4 }, /over the limit of 1,000,000/],
    ["too many paths kept", { keptPaths: 1e5, steps: 1000 }, /more than 2,000,000 values/],
    [
      "too wide a sweep",
      {
        model: { name: "basket", x0: Array(100).fill(1), parameters: { mu: 0, sigma: 0.2 } },
        sweep: { parameter: "correlation", from: 0, to: 0.5, points: 26 },
      },
      /over the limit of 2,500/,
    ],
    ["deep JSON", { parameters: JSON.parse(`${"[".repeat(1e4)}${"]".repeat(1e4)}`) }, /32 levels/],
  ])("with %s is refused", async (_, change, message) => {
    expect((await refusal(() => runAnalysis({ ...asian, ...change }))).message).toMatch(message);
  });
});
