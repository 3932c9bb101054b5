import { init } from "echarts";
import { describe, expect, it } from "vitest";
import { runAnalysis } from "../../../core/analyses/run.ts";
import { chartsOf } from "../../../core/analyses/registry.ts";
import { darkTheme } from "../../../core/presentation/charts/theme.ts";
import { samples } from "../../../data/samples/samples.ts";
import { readText } from "../../support/data.ts";

describe.each(samples)("the $name sample", ({ spec, file }) => {
  it("passes its own checks, and every chart has named axes, data and no NaN", async () => {
    const result = await runAnalysis(spec, file && (await readText(file.text())).dataset);
    expect(result.verdict.tone).toBe("good");
    const charts = chartsOf(result, darkTheme);
    expect(charts.length).toBeGreaterThanOrEqual(3);
    for (const { id, option } of charts) {
      const chart = init(null, null, { renderer: "svg", ssr: true, width: 600, height: 300 });
      chart.setOption(option);
      const svg = chart.renderToSVGString();
      chart.dispose();
      for (const axis of [option.xAxis, option.yAxis]) expect(svg, id).toContain(axis.name.replace(">", "&gt;"));
      expect(
        option.series.every(({ data }) => data.length > 0),
        id,
      ).toBe(true);
      expect(svg, id).not.toMatch(/NaN|undefined/);
    }
  });
});
