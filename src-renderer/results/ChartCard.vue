<script setup lang="ts">
import { ref, useTemplateRef } from "vue";
import VChart from "vue-echarts";
import type { Chart } from "../../core/charts/chart.ts";
import { useDrag, type Drag } from "./drag.ts";
import { load3d } from "./echarts.ts";

const { chart, height = 290, drag = undefined } = defineProps<{ chart: Chart; height?: number; drag?: Drag }>();
const emit = defineEmits<{ pick: [point: readonly number[]] }>();
const ready = ref(!chart.is3d);
if (chart.is3d) void load3d().then(() => (ready.value = true));
const { shape, listeners } = useDrag(useTemplateRef("drawing"), () => drag);

function onClick({ seriesType, value }: { seriesType?: string; value?: unknown }): void {
  if (seriesType === "scatter") emit("pick", value as number[]);
}
</script>

<template>
  <figure class="card" :class="{ wide: chart.wide }" :data-chart="chart.id">
    <figcaption class="row wrap">
      <h3 class="grow">{{ chart.title }}</h3>
      <slot />
    </figcaption>
    <div
      class="drawing"
      :class="drag?.kind"
      :style="{ height: `${height}px` }"
      role="img"
      :aria-label="chart.title"
      v-on="listeners"
    >
      <VChart
        v-if="ready"
        ref="drawing"
        :option="chart.option"
        :update-options="{ notMerge: true }"
        autoresize
        @click="onClick"
      />
      <div v-if="shape" class="dragged" :style="shape" />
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
h3 {
  flex-basis: 160px;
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
.wide {
  grid-column: 1 / -1;
}
</style>
