// The parts of ECharts that the page uses. They load with the first chart, and the 3D parts when they are asked for.
import { CustomChart, HeatmapChart, LineChart, ScatterChart } from "echarts/charts";
import {
  DataZoomInsideComponent,
  GridComponent,
  LegendComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
} from "echarts/components";
import { use } from "echarts/core";
import { CanvasRenderer, SVGRenderer } from "echarts/renderers";

export { default as VChart } from "vue-echarts";
export { toSvg } from "../../core/presentation/charts/svg.ts";

use([
  CustomChart,
  HeatmapChart,
  LineChart,
  ScatterChart,
  DataZoomInsideComponent,
  GridComponent,
  LegendComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
  CanvasRenderer,
  SVGRenderer,
]);

export async function load3d(): Promise<void> {
  const [{ SurfaceChart }, { Grid3DComponent }] = await Promise.all([
    import("echarts-gl/charts"),
    import("echarts-gl/components"),
  ]);
  use([SurfaceChart, Grid3DComponent]);
}
