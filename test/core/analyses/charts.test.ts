import { init } from "echarts";
import { beforeAll, describe, expect, it } from "vitest";
import { runAnalysis } from "../../../core/analyses/run.ts";
import { chartsOf, labelsOf } from "../../../core/analyses/registry.ts";
import { darkTheme } from "../../../core/presentation/charts/theme.ts";
import { samples } from "../../../data/samples/samples.ts";
import { readText } from "../../support/data.ts";

describe.each(samples)("the $name sample", ({ spec, file }) => {
  let result;
  beforeAll(async () => {
    result = await runAnalysis(spec, file && (await readText(file.text())).dataset);
  }, 60_000);

  it("declares every statistic, and every leading column that is more than one plain word", () => {
    const { statistics, tables = {}, columns } = labelsOf(result).quantities;
    expect(Object.keys(statistics)).toEqual(expect.arrayContaining(Object.keys(result.statistics)));
    for (const [name, { leading = [], columns: own }] of Object.entries(tables)) {
      if (name in result.tables) expect(Object.keys(result.tables[name][0])).toEqual(expect.arrayContaining(leading));
      const undeclared = leading.filter((column) => !(column in { ...columns, ...own }));
      expect(undeclared.join(" "), name).toMatch(/^[a-z ]*$/);
    }
  });

  it("passes its own checks, and every chart has named axes, data and no NaN", () => {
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
