// The parts of ECharts that the page uses. The 3D parts load only when they are asked for.
import { CustomChart, HeatmapChart, LineChart, ScatterChart } from "echarts/charts";
import { GridComponent, LegendComponent, TooltipComponent, VisualMapContinuousComponent } from "echarts/components";
import { use } from "echarts/core";
import { CanvasRenderer } from "echarts/renderers";

use([
  CustomChart,
  HeatmapChart,
  LineChart,
  ScatterChart,
  GridComponent,
  LegendComponent,
  TooltipComponent,
  VisualMapContinuousComponent,
  CanvasRenderer,
]);

export async function load3d(): Promise<void> {
  const [{ SurfaceChart }, { Grid3DComponent }] = await Promise.all([
    import("echarts-gl/charts"),
    import("echarts-gl/components"),
  ]);
  use([SurfaceChart, Grid3DComponent]);
}

let webGl: boolean | undefined;

export function hasWebGl(): boolean {
  return (webGl ??= document.createElement("canvas").getContext("webgl") !== null);
}
