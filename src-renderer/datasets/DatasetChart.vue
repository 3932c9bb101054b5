<script setup lang="ts">
import { computed, ref, shallowRef, watch } from "vue";
import { positionOf } from "../../core/presentation/charts/points.ts";
import { sketchChart } from "../../core/presentation/charts/sketch.ts";
import type { DatasetRecord } from "../../core/datasets/records.ts";
import type { Sketch } from "../../core/datasets/summary.ts";
import { api } from "../state/api.ts";
import ChartCard from "../results/ChartCard.vue";
import { useWorkbench } from "../state/store.ts";
import { useChartTheme } from "../state/theme.ts";
import ChoiceBox from "../widgets/ChoiceBox.vue";

/** The page holds only a thinned picture of what is in view, and asks for another as that moves. */
const props = defineProps<{ dataset: DatasetRecord }>();
const [workbench, theme] = [useWorkbench(), useChartTheme()];
const series = props.dataset.summary.kind === "series" ? props.dataset.summary : undefined;
const column = ref(series?.defaultColumn);
const view = shallowRef<readonly number[]>([0, 1]);
const shown = shallowRef<{ sketch: Sketch; span?: number[] }>();
let [isFetching, isWanted] = [false, false];

async function fetchSketch(): Promise<void> {
  const { id } = props.dataset;
  const span = shown.value?.sketch.y === column.value ? shown.value?.span : undefined;
  if (span) {
    // A margin on each side keeps the line in view while it is dragged.
    const [start, end] = view.value;
    const [from, to] = [start - (end - start) / 4, end + (end - start) / 4].map(
      (share) => span[0] + share * (span[1] - span[0]),
    );
    shown.value = { sketch: await api.sketch(id, { column: column.value, from, to }), span };
    return;
  }
  const sketch = await api.sketch(id, column.value === series?.defaultColumn ? {} : { column: column.value });
  view.value = [0, 1];
  shown.value = { sketch, span: series && [0, -1].map((end) => positionOf(sketch.points.at(end)?.[0])) };
}

/** One request at a time, and the last is for the view as it ends up. */
async function follow(): Promise<void> {
  isWanted = true;
  if (isFetching) return;
  for (isFetching = true; isWanted;) {
    isWanted = false;
    await workbench.attempt(fetchSketch);
  }
  isFetching = false;
}

function onZoom(shares: readonly number[]): void {
  view.value = shares;
  if (series) void follow();
}

watch(column, follow, { immediate: true });
const chart = computed(
  () =>
    shown.value && {
      ...sketchChart(shown.value.sketch, theme.value, shown.value.span),
      note: "Hold Ctrl and turn the wheel to zoom, and then drag to pan.",
    },
);
const columns =
  series?.columns.filter(({ min }) => min !== null).map(({ name }) => ({ label: name, value: name })) ?? [];
</script>

<template>
  <ChartCard v-if="chart" :key="chart.title" :chart="chart" keeps-zoom @zoom="onZoom">
    <ChoiceBox v-if="columns.length > 1" v-model:value="column" class="picker" label="Column" :options="columns" />
  </ChartCard>
</template>

<style scoped>
.picker {
  width: 200px;
}
</style>
