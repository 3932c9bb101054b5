<script setup lang="ts">
import { NButton } from "naive-ui";
import type { Result } from "../../../core/base/result.ts";
import { timeLabel } from "../../../core/datasets/time.ts";
import { useForm } from "../../fields/form.ts";
import type { Drag } from "../../results/drag.ts";
import ResultCharts from "../../results/ResultCharts.vue";
import ComparisonCard from "./ComparisonCard.vue";

const props = defineProps<{ result: Result }>();
const form = useForm();

function setRange(...ends: (string | undefined)[]): void {
  form.set("data.from", ends[0]);
  form.set("data.to", ends[1]);
}

/** A place on the time axis, written as the series' own times are. */
function boundAt(position: number): string {
  const { time } = props.result.tables.series[0];
  if (typeof time !== "string") return String(Number(position.toPrecision(6)));
  return String(timeLabel(1000 * Math.round(position / 1000), time.includes("T") ? "moment" : "date"));
}

const series: Drag = {
  kind: "range",
  hint: "Drag across the chart to fit only those dates.",
  choose: (from, to) => setRange(boundAt(from), boundAt(to)),
};
</script>

<template>
  <ComparisonCard v-if="result.tables.comparison" :result="result" />
  <ResultCharts :result="result" :drags="{ series }">
    <template #series>
      <NButton v-if="form.get('data.from') ?? form.get('data.to')" size="tiny" @click="setRange()"
        >Whole series</NButton
      >
    </template>
  </ResultCharts>
</template>
