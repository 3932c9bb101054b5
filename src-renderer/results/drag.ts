// Dragging on a chart, to choose a range or a level in the chart's own units.
import { computed, shallowRef, type ComputedRef, type CSSProperties } from "vue";
import type { DrawingRef } from "./zoom.ts";

export interface Drag {
  /** A range on the horizontal axis, one place along it, or one height. */
  readonly kind: "range" | "across" | "height";
  readonly hint: string;
  /** Called as the pointer moves. For a range `from` is the lesser; else `to` is the pointer. */
  readonly choose: (from: number, to: number) => void;
}

interface Stroke {
  readonly from: number;
  readonly to: number;
}

export interface Dragging {
  readonly shape: ComputedRef<CSSProperties | undefined>;
  readonly listeners: Record<string, (event: PointerEvent) => void>;
}

/** Pixels. Anything shorter is a click. */
const SHORTEST: number = 4;

export function useDrag(chart: DrawingRef, drag: () => Drag | undefined): Dragging {
  const stroke = shallowRef<Stroke>();
  const pixelOf = (event: PointerEvent): number[] => {
    const { left, top } = (event.currentTarget as HTMLElement).getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  const axis = (): number => (drag()?.kind === "height" ? 1 : 0);
  const choose = ({ from, to }: Stroke): void => {
    const ends = [from, to].map((pixel) => chart.value?.convertFromPixel("grid", [pixel, pixel])[axis()] ?? NaN);
    const [first, second] = drag()?.kind === "range" ? ends.sort((a, b) => a - b) : ends;
    if (Math.abs(to - from) >= SHORTEST) drag()?.choose(first, second);
  };
  const shape = computed((): CSSProperties | undefined => {
    if (!stroke.value) return undefined;
    const { from, to } = stroke.value;
    if (drag()?.kind === "height") return { left: 0, right: 0, top: `${to}px` };
    const [left, width] = drag()?.kind === "range" ? [Math.min(from, to), Math.abs(to - from)] : [to, 0];
    return { top: "8px", bottom: "44px", left: `${left}px`, width: `${width}px` };
  });
  return {
    shape,
    listeners: {
      pointerdown(event: PointerEvent): void {
        if (!drag() || event.button !== 0 || event.shiftKey || !chart.value?.containPixel("grid", pixelOf(event)))
          return;
        (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
        stroke.value = { from: pixelOf(event)[axis()], to: pixelOf(event)[axis()] };
      },
      pointermove(event: PointerEvent): void {
        if (!stroke.value) return;
        stroke.value = { ...stroke.value, to: pixelOf(event)[axis()] };
        choose(stroke.value);
      },
      pointerup: (): void => (stroke.value = undefined),
      pointercancel: (): void => (stroke.value = undefined),
    },
  };
}
