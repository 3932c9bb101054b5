<script setup lang="ts">
import { NButton } from "naive-ui";
import { computed, ref, shallowRef, watch } from "vue";
import { labelsOf } from "../../core/analyses/registry.ts";
import type { Result } from "../../core/base/result.ts";
import { parameterRow } from "../../core/presentation/text/result-tables.ts";
import { historyCharts } from "../../core/presentation/charts/runs.ts";
import type { RunSummary } from "../../core/datasets/records.ts";
import type { AnalysisState } from "../../src-main/service/contract.ts";
import { api } from "../state/api.ts";
import ChartDeck from "../results/ChartDeck.vue";
import PlainTable from "../results/PlainTable.vue";
import TableCard from "../results/TableCard.vue";
import { useWorkbench } from "../state/store.ts";
import { useChartTheme } from "../state/theme.ts";
import { changesOf } from "./changes.ts";
import RunComparison from "./RunComparison.vue";

const props = defineProps<{ analysis: AnalysisState; result?: Result }>();
defineEmits<{ restore: [run: RunSummary] }>();
const FIRST_LISTED = 8;
const [workbench, theme] = [useWorkbench(), useChartTheme()];
const runs = shallowRef<RunSummary[]>([]);
const [ticked, listed] = [ref<number[]>([]), ref(FIRST_LISTED)];

async function load(): Promise<void> {
  const isFirst = runs.value.length === 0;
  runs.value = await api.runs(props.analysis.id);
  if (isFirst) ticked.value = runs.value.slice(0, 2).map(({ id }) => id);
}
watch(
  () => `${props.analysis.lastRun?.id} ${props.analysis.runCount}`,
  () => workbench.attempt(load),
  { immediate: true },
);

const compared = computed(() => runs.value.flatMap(({ id }) => (ticked.value.includes(id) ? id : [])).reverse());
const charts = computed(() => (props.result ? historyCharts(runs.value, labelsOf(props.result), theme.value) : []));
const rows = computed(() =>
  runs.value.map(({ id, createdAt, dataDate, title, estimates }) => ({
    run: id,
    createdAt,
    dataDate,
    title,
    ...parameterRow({ estimates, statistics: {} }),
  })),
);
const hasDates = computed(() => runs.value.some(({ dataDate }) => dataDate !== null));
const head = computed(() => ["Run", "Made", ...(hasDates.value ? ["Data to"] : []), "Changed", "Actions"]);
const when = (time: string): string =>
  new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
</script>

<template>
  <TableCard title="Runs" :rows="rows" note="Tick two or more to compare them. Restore takes up a run's options.">
    <template #actions>
      <NButton v-if="runs.length > listed" size="tiny" @click="listed += 100">Show earlier runs</NButton>
    </template>
    <PlainTable :head="head" :numeric="[head.length - 1]">
      <tr v-for="(run, i) in runs.slice(0, listed)" :key="run.id">
        <th scope="row">
          <label class="row"
            ><input v-model="ticked" type="checkbox" :value="run.id" :aria-label="`Compare run ${run.id}`" />{{
              run.id
            }}</label
          >
        </th>
        <td class="whole">{{ when(run.createdAt) }}</td>
        <td v-if="hasDates" class="whole">{{ run.dataDate?.slice(0, 10) }}</td>
        <td class="changes">{{ changesOf(run, runs.at(i + 1)) }}</td>
        <td class="number">
          <NButton size="tiny" :aria-label="`Restore run ${run.id}`" @click="$emit('restore', run)">Restore</NButton>
          <NButton
            size="tiny"
            quaternary
            :aria-label="`Delete run ${run.id}`"
            @click="workbench.remove('runs', run.id, `run ${run.id}`)"
            >Delete</NButton
          >
        </td>
      </tr>
    </PlainTable>
  </TableCard>
  <ChartDeck v-if="charts.length > 0" :charts="charts" />
  <RunComparison v-if="compared.length > 1" :runs="compared" />
</template>

<style scoped>
input {
  margin: 0;
  accent-color: var(--accent);
}
.whole {
  white-space: nowrap;
}
.changes {
  overflow-wrap: anywhere;
}
</style>
