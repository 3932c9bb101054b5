// Zooming a chart, and the cursor that charts with one horizontal axis share.
import type { EChartsOption } from "echarts";
import { computed, ref, shallowRef, type ComputedRef, type Ref } from "vue";
import type VChart from "vue-echarts";
import { partsOf, type Chart } from "../../core/presentation/charts/chart.ts";

export type Drawing = InstanceType<typeof VChart>;
export type DrawingRef = Readonly<Ref<Drawing | null>>;

/** Ctrl and the wheel, or a pinch, zoom across. Shift and the wheel zoom upwards. */
export function zoomable({ option, is3d }: Chart, pans: boolean): EChartsOption {
  const inside = { type: "inside", filterMode: "none", moveOnMouseMove: pans || "shift" } as const;
  const dataZoom = [
    { ...inside, xAxisIndex: 0, zoomOnMouseWheel: "ctrl" as const },
    { ...inside, yAxisIndex: 0, zoomOnMouseWheel: "shift" as const },
  ];
  return is3d ? option : { ...option, dataZoom };
}

export interface Zoom {
  readonly isZoomed: Ref<boolean>;
  /** The part of the horizontal axis in view, in shares of it. */
  readonly view: Ref<readonly number[]>;
  readonly onZoom: () => void;
  /** A factor under 1 zooms in. */
  readonly scale: (factor: number) => void;
  readonly reset: () => void;
}

export function useZoom(drawing: DrawingRef): Zoom {
  const [isZoomed, view] = [ref(false), shallowRef<readonly number[]>([0, 1])];
  return {
    isZoomed,
    view,
    onZoom(): void {
      const ranges = (drawing.value?.getOption().dataZoom ?? []) as { start: number; end: number }[];
      isZoomed.value = ranges.some(({ start, end }) => end - start < 99.99);
      view.value = [ranges[0].start / 100, ranges[0].end / 100];
    },
    scale(factor: number): void {
      const [from, to] = view.value;
      const [start, end] = [-1, 1].map((side) => 50 * (from + to + side * factor * (to - from)));
      drawing.value?.dispatchAction({
        type: "dataZoom",
        dataZoomIndex: 0,
        start: Math.max(start, 0),
        end: Math.min(end, 100),
      });
    },
    reset: () => drawing.value?.dispatchAction({ type: "dataZoom", start: 0, end: 100 }),
  };
}

const cursor = shallowRef<{ readonly owner: Drawing | null; readonly axis?: string; readonly value: number }>();

/** `left` is the pixel of another chart's cursor, where that chart has the same axis. */
export function useLinkedCursor(
  drawing: DrawingRef,
  chart: () => Chart,
): { left: ComputedRef<number | undefined>; point: (event?: PointerEvent) => void } {
  const axis = computed(() => (chart().is3d || partsOf(chart()).x?.data ? undefined : partsOf(chart()).x?.name));
  return {
    left: computed(() => {
      const { owner, axis: shared, value = NaN } = cursor.value ?? {};
      if (owner === drawing.value || shared === undefined || shared !== axis.value || !drawing.value) return undefined;
      const left = drawing.value.convertToPixel({ xAxisIndex: 0 }, value);
      return drawing.value.containPixel("grid", [left, drawing.value.getHeight() / 2]) ? left : undefined;
    }),
    point(event?: PointerEvent): void {
      const pixel = event && axis.value !== undefined && [event.offsetX, event.offsetY];
      const isInside = pixel && drawing.value?.containPixel("grid", pixel);
      cursor.value = isInside
        ? { owner: drawing.value, axis: axis.value, value: drawing.value?.convertFromPixel("grid", pixel)[0] ?? NaN }
        : undefined;
    },
  };
}
