import { init, type EChartsCoreOption } from "echarts/core";

/** The caller must have loaded the parts of ECharts that the chart needs, and its SVG renderer. */
export function toSvg(option: EChartsCoreOption, width: number, height: number): string {
  const chart = init(null, null, { renderer: "svg", ssr: true, width, height });
  chart.setOption(option);
  const svg = chart.renderToSVGString();
  chart.dispose();
  return svg;
}
