<script setup lang="ts">
import { NRadioButton, NRadioGroup } from "naive-ui";
import { computed, reactive } from "vue";
import type { Result } from "../../core/analyses/result.ts";
import type { Chart } from "../../core/charts/chart.ts";
import { chartsOf } from "../../core/charts/registry.ts";
import { useChartTheme } from "../theme.ts";
import ChartCard from "./ChartCard.vue";
import ChartGrid from "./ChartGrid.vue";
import ChecksCard from "./ChecksCard.vue";
import type { Drag } from "./drag.ts";

/** `drags` and the slots, which fill a chart's heading, are by the id of the chart. */
const props = defineProps<{ result: Result; drags?: Readonly<Record<string, Drag>> }>();
const theme = useChartTheme();
const chosen = reactive(new Map<string, string>());
const charts = computed(() => chartsOf(props.result, theme.value));
const groupOf = ({ id, choice }: Chart): string => choice?.group ?? id;
const cards = computed(() =>
  [...new Set(charts.value.map(groupOf))].map((group) => {
    const members = charts.value.filter((chart) => groupOf(chart) === group);
    const chart = members.find(({ choice }) => choice?.label === chosen.get(group)) ?? members[0];
    return { group, chart, labels: members.flatMap(({ choice }) => choice?.label ?? []) };
  }),
);
</script>

<template>
  <ChartGrid>
    <template v-for="({ group, labels, chart }, i) in cards" :key="group">
      <ChartCard :chart="chart" :drag="drags?.[chart.id]">
        <slot :name="chart.id" />
        <NRadioGroup
          v-if="labels.length > 1"
          size="small"
          :name="group"
          :value="chart.choice?.label"
          @update:value="chosen.set(group, $event)"
        >
          <NRadioButton v-for="label in labels" :key="label" :value="label" :label="label" />
        </NRadioGroup>
      </ChartCard>
      <ChecksCard v-if="i === 0 && result.checks" :result="result" />
    </template>
  </ChartGrid>
</template>
