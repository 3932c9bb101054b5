<script setup lang="ts">
import { NRadioButton, NRadioGroup } from "naive-ui";
import { computed, reactive } from "vue";
import type { Chart } from "../../core/presentation/charts/chart.ts";
import ChartCard from "./ChartCard.vue";
import ChartGrid from "./ChartGrid.vue";
import type { Drag } from "./drag.ts";
import ChoiceBox from "../widgets/ChoiceBox.vue";

/** A card for each chart, or group of them. `drags` and the slots, which fill a chart's heading, are by its id. */
const props = defineProps<{ charts: readonly Chart[]; drags?: Readonly<Record<string, Drag>> }>();
/** Buttons with more letters than this between them give way to a list. */
const MOST_LETTERS = 36;
const chosen = reactive(new Map<string, string>());
const groupOf = ({ id, choice }: Chart): string => choice?.group ?? id;
const cards = computed(() =>
  [...new Set(props.charts.map(groupOf))].map((group) => {
    const members = props.charts.filter((chart) => groupOf(chart) === group);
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
        <ChoiceBox
          v-if="labels.length > 1 && labels.join().length > MOST_LETTERS"
          class="list"
          label="Show"
          :value="chart.choice?.label"
          :options="labels.map((label) => ({ label, value: label }))"
          @update:value="chosen.set(group, $event)"
        />
        <NRadioGroup
          v-else-if="labels.length > 1"
          size="small"
          :name="group"
          :value="chart.choice?.label"
          @update:value="chosen.set(group, $event)"
        >
          <NRadioButton v-for="label in labels" :key="label" :value="label" :label="label" />
        </NRadioGroup>
      </ChartCard>
      <slot v-if="i === 0" name="after-first" />
    </template>
  </ChartGrid>
</template>

<style scoped>
.list {
  width: 180px;
}
</style>
