<script setup lang="ts">
import { computed } from "vue";
import type { Result } from "../../core/analyses/result.ts";
import { chartsOf } from "../../core/charts/registry.ts";
import { useChartTheme } from "../theme.ts";
import ChartCard from "./ChartCard.vue";
import ChartGrid from "./ChartGrid.vue";

const props = defineProps<{ result: Result }>();
const theme = useChartTheme();
const charts = computed(() => chartsOf(props.result, theme.value));
</script>

<template>
  <ChartGrid><ChartCard v-for="chart in charts" :key="chart.id" :chart="chart" /></ChartGrid>
</template>
