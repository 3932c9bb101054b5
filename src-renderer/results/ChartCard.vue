<script setup lang="ts">
import { ref } from "vue";
import VChart from "vue-echarts";
import type { Chart } from "../../core/charts/chart.ts";
import { load3d } from "./echarts.ts";

const { chart, height = 290 } = defineProps<{ chart: Chart; height?: number }>();
const emit = defineEmits<{ pick: [point: readonly number[]] }>();
const ready = ref(!chart.is3d);
if (chart.is3d) void load3d().then(() => (ready.value = true));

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
    <div :style="{ height: `${height}px` }" role="img" :aria-label="chart.title">
      <VChart v-if="ready" :option="chart.option" :update-options="{ notMerge: true }" autoresize @click="onClick" />
    </div>
    <p v-if="chart.note" class="muted">{{ chart.note }}</p>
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
.wide {
  grid-column: 1 / -1;
}
</style>
