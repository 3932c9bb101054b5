<script setup lang="ts">
import { NButton } from "naive-ui";
import { computed, shallowRef, useTemplateRef, watch } from "vue";
import { chartRows } from "../../core/presentation/charts/chart-rows.ts";
import type { Chart } from "../../core/presentation/charts/chart.ts";
import MenuButton from "../widgets/MenuButton.vue";
import { useChartTheme } from "../state/theme.ts";
import { useDrag, type Drag } from "./drag.ts";
import { download, fileName, saveText } from "./saving.ts";
import { tableActions } from "./table-actions.ts";
import { useInTurn } from "./turns.ts";
import { useLinkedCursor, useZoom, zoomable, type Drawing } from "./zoom.ts";

/** With `keepsZoom`, a new chart only changes the data of the one before. */
const {
  chart,
  height = 290,
  drag = undefined,
  keepsZoom,
} = defineProps<{ chart: Chart; height?: number; drag?: Drag; keepsZoom?: boolean }>();
const emit = defineEmits<{ pick: [point: readonly number[]]; zoom: [view: readonly number[]] }>();
const theme = useChartTheme();
const library = shallowRef<typeof import("./echarts.ts")>();
void import("./echarts.ts").then(async (loaded) => {
  if (chart.is3d) await loaded.load3d();
  library.value = loaded;
});

const drawing = useTemplateRef<Drawing>("drawing");
// A parent may wrap the same option anew each time it renders, which is no reason to draw it again.
const drawn = computed<Chart>((earlier) => (earlier?.option === chart.option ? earlier : chart));
const pans = computed(() => drag === undefined);
const wanted = computed(() => library.value && zoomable(drawn.value, pans.value));
const option = useInTurn(() => wanted.value);
const updates = { notMerge: !keepsZoom };
const { shape, listeners } = useDrag(drawing, () => drag);
const { isZoomed, view, onZoom, scale, reset } = useZoom(drawing);
const { left, point } = useLinkedCursor(drawing, () => drawn.value);
watch(view, (shares) => emit("zoom", shares));
watch(option, () => keepsZoom || ([isZoomed.value, view.value] = [false, [0, 1]]));

function onClick({ seriesType, value }: { seriesType?: string; value?: unknown }): void {
  if (seriesType === "scatter") emit("pick", value as number[]);
}

/** The plain wheel scrolls the page. */
function onWheel(event: WheelEvent): void {
  if (!event.ctrlKey && !event.shiftKey) event.stopPropagation();
}

function savePng(): void {
  const url = drawing.value?.getDataURL({ pixelRatio: 2, backgroundColor: theme.value.surface });
  if (url !== undefined) download(url, fileName(chart.title, "png"));
}

function saveSvg(): void {
  if (!drawing.value || !library.value) return;
  const shown = { ...drawing.value.getOption(), backgroundColor: theme.value.surface };
  const svg = library.value.toSvg(shown, drawing.value.getWidth(), drawing.value.getHeight());
  saveText(svg, fileName(chart.title, "svg"));
}

const actions = computed(() => [
  { label: "Save as PNG", act: savePng },
  ...(chart.is3d ? [] : [{ label: "Save as SVG", act: saveSvg }]),
  ...tableActions(chart.title, () => chartRows(chart)),
  ...(chart.is3d
    ? []
    : [
        { label: "Zoom in (Ctrl+wheel)", act: (): void => scale(0.5) },
        { label: "Zoom out", act: (): void => scale(2) },
      ]),
]);
</script>

<template>
  <figure class="card" :class="{ wide: chart.wide }" :data-chart="chart.id">
    <figcaption class="row">
      <div class="row wrap grow">
        <h2 class="grow">{{ chart.title }}</h2>
        <NButton v-if="isZoomed" size="tiny" @click="reset">Reset zoom</NButton>
        <slot />
      </div>
      <MenuButton :label="`Save or zoom the chart ${chart.title}`" :items="actions" />
    </figcaption>
    <div
      class="drawing"
      :class="drag?.kind"
      :style="{ height: `${height}px` }"
      role="img"
      :aria-label="chart.title"
      v-on="listeners"
      @wheel.capture.passive="onWheel"
      @mousewheel.capture.passive="onWheel"
      @pointermove="point"
      @pointerleave="point()"
    >
      <component
        :is="library.VChart"
        v-if="library && option"
        ref="drawing"
        :option="option"
        :update-options="updates"
        autoresize
        @click="onClick"
        @datazoom="onZoom"
      />
      <div v-if="shape" class="dragged" :style="shape" />
      <div v-if="left !== undefined" class="linked" :style="{ left: `${left}px` }" />
    </div>
    <p v-if="chart.note || drag" class="muted">{{ [chart.note, drag?.hint].filter(Boolean).join(" ") }}</p>
  </figure>
</template>

<style scoped>
figure {
  margin: 0;
  padding: 12px 8px 10px;
}
figcaption,
p {
  padding: 0 8px;
}
figcaption {
  min-height: 24px;
}
h2 {
  flex-basis: 120px;
}
p {
  font-size: 11.5px;
  margin-top: 4px;
}
.drawing {
  position: relative;
}
.range :deep(div),
.across :deep(div) {
  cursor: col-resize !important;
  touch-action: pan-y;
}
.height :deep(div) {
  cursor: row-resize !important;
  touch-action: pan-x;
}
.dragged {
  position: absolute;
  pointer-events: none;
  outline: 1px solid var(--accent);
  background: color-mix(in srgb, var(--accent) 14%, transparent);
}
.linked {
  position: absolute;
  top: 14px;
  bottom: 48px;
  border-left: 1px dashed var(--muted);
  pointer-events: none;
}
.wide {
  grid-column: 1 / -1;
}
</style>
