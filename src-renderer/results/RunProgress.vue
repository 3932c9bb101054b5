<script setup lang="ts">
import { NButton, NProgress } from "naive-ui";
import { computed, shallowRef, watch } from "vue";
import type { Progress } from "../../core/analyses/context.ts";
import type { Row } from "../../core/analyses/result.ts";
import { convergenceChart } from "../../core/charts/simulate.ts";
import { formatMeasured } from "../../core/text.ts";
import { useChartTheme } from "../theme.ts";
import ChartCard from "./ChartCard.vue";

const props = defineProps<{ progress?: Progress }>();
defineEmits<{ cancel: [] }>();
const theme = useChartTheme();
const history = shallowRef<Row[]>([]);

watch(
  () => props.progress?.running,
  (running) => {
    if (!running) return;
    const { count, ...estimate } = running;
    // Keeping only earlier points also clears the chart when a new run starts.
    const earlier = history.value.filter(
      ({ paths }, i, all) =>
        Number(paths) < count && (i < all.length - 1 || Number(paths) > 1.01 * Number(all.at(-2)?.paths ?? 0)),
    );
    history.value = [...earlier, { paths: count, ...estimate }];
  },
);

const soFar = computed(() => {
  const running = props.progress?.running;
  const half = running ? running.high - running.value : 0;
  return running && `${formatMeasured(running.value, half / 2)} ± ${formatMeasured(half, half / 2)} so far`;
});
const chart = computed(() =>
  history.value.length > 5
    ? convergenceChart(history.value, theme.value, { name: "Estimate", interval: "Interval", known: null })
    : undefined,
);
</script>

<template>
  <div class="card row" role="status">
    <div class="grow">
      <div class="row">
        <span class="grow">{{ progress?.message ?? "Starting" }}</span>
        <strong>{{ soFar }}</strong>
      </div>
      <NProgress
        type="line"
        color="var(--accent)"
        :height="5"
        :show-indicator="false"
        :percentage="100 * (progress?.fraction ?? 0)"
        aria-label="Progress"
      />
    </div>
    <NButton size="small" @click="$emit('cancel')">Cancel</NButton>
  </div>
  <ChartCard v-if="chart" :chart="{ ...chart, id: 'live' }" :height="220" />
</template>
