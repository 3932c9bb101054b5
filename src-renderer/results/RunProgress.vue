<script setup lang="ts">
import { NButton, NProgress } from "naive-ui";
import { computed, ref, shallowRef, watch } from "vue";
import type { Progress } from "../../core/base/context.ts";
import type { Row } from "../../core/base/result.ts";
import { convergenceChart } from "../../core/presentation/charts/monte-carlo.ts";
import { formatMeasured } from "../../core/base/text.ts";
import { useChartTheme } from "../state/theme.ts";
import ChartCard from "./ChartCard.vue";

const props = defineProps<{ progress?: Progress }>();
defineEmits<{ cancel: [] }>();
const theme = useChartTheme();
const reports = ref(0);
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
    reports.value++;
    history.value = [...earlier, { paths: count, ...estimate }];
  },
);

const soFar = computed(() => {
  const running = props.progress?.running;
  const half = running ? running.high - running.value : 0;
  return running && `${formatMeasured(running.value, half / 2)} ± ${formatMeasured(half, half / 2)} so far`;
});
// The figures follow every report, and the chart every fifth, which leaves the page time for the user.
const drawn = computed<Row[]>((earlier = []) => (reports.value % 5 === 0 ? history.value : earlier));
const chart = computed(() =>
  drawn.value.length > 4
    ? convergenceChart(drawn.value, theme.value, { name: "Estimate", interval: "Interval", known: null })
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
