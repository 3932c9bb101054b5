<script setup lang="ts">
import { computed, shallowRef, watch } from "vue";
import { comparisonLines } from "../../core/presentation/text/figures.ts";
import { parameterRow } from "../../core/presentation/text/result-tables.ts";
import type { Result } from "../../core/base/result.ts";
import { chartsOf, labelsOf } from "../../core/analyses/registry.ts";
import { overlaidCharts } from "../../core/presentation/charts/runs.ts";
import { api } from "../state/api.ts";
import ChartDeck from "../results/ChartDeck.vue";
import TableCard from "../results/TableCard.vue";
import { useWorkbench } from "../state/store.ts";
import { useChartTheme } from "../state/theme.ts";

const props = defineProps<{ runs: readonly number[] }>();
const [workbench, theme] = [useWorkbench(), useChartTheme()];
const named = shallowRef<(readonly [string, Result])[]>([]);

async function load(runs: readonly number[]): Promise<void> {
  const results = await Promise.all(
    runs.map(
      async (id) =>
        named.value.find(([name]) => name === `Run ${id}`) ?? ([`Run ${id}`, await api.result(id)] as const),
    ),
  );
  if (runs === props.runs) named.value = results;
}
watch(
  () => props.runs,
  (runs) => workbench.attempt(() => load(runs)),
  { immediate: true },
);
const charts = computed(() =>
  overlaidCharts(
    named.value.map(([name, result]) => [name, chartsOf(result, theme.value)]),
    theme.value,
  ),
);
</script>

<template>
  <template v-if="named.length > 1">
    <TableCard
      title="Runs compared"
      :rows="named.map(([run, result]) => ({ run, title: result.title, ...parameterRow(result) }))"
      note="Each estimate is given with its standard error."
    >
      <table class="plain">
        <thead>
          <tr>
            <th>Quantity</th>
            <th v-for="[name, { title }] in named" :key="name" class="run">
              <strong>{{ name }}</strong><br />{{ title }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="([label, ...cells], i) in comparisonLines(named.map(([, result]) => labelsOf(result)))" :key="i">
            <th scope="row">{{ label }}</th>
            <td v-for="(cell, j) in cells" :key="j" class="number">{{ cell }}</td>
          </tr>
        </tbody>
      </table>
    </TableCard>
    <ChartDeck :charts="charts" />
  </template>
</template>

<style scoped>
table.plain th.run {
  text-align: right;
}
strong {
  color: var(--text);
}
</style>
