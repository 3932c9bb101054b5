<script setup lang="ts">
import { NButton } from "naive-ui";
import { shallowRef } from "vue";
import type { Row } from "../../core/base/result.ts";
import type { DatasetRecord } from "../../core/datasets/records.ts";
import { formatNumber } from "../../core/base/text.ts";
import { offersFor } from "../analyses/offers.ts";
import { api } from "../state/api.ts";
import DataGrid from "../results/DataGrid.vue";
import TableCard from "../results/TableCard.vue";
import { keysOf, perform } from "../state/commands.ts";
import ItemHeading from "../widgets/ItemHeading.vue";
import { useWorkbench, type Entry } from "../state/store.ts";
import DatasetChart from "./DatasetChart.vue";
import DatasetFacts from "./DatasetFacts.vue";

const props = defineProps<{ entry: Entry; dataset: DatasetRecord }>();
const workbench = useWorkbench();
const { id, summary } = props.dataset;
const total = summary.kind === "series" ? summary.rows : summary.quotes;
const rows = shallowRef<Row[]>();
void workbench.attempt(async () => (rows.value = await api.rows(id)));
</script>

<template>
  <aside class="options-pane stack" aria-label="Options">
    <ItemHeading :entry="entry" :kind="summary.kind === 'series' ? 'Series' : 'Option quotes'" />
    <h2 class="eyebrow">Analyses that suit it</h2>
    <button
      v-for="offer in offersFor(dataset, workbench.workspace?.datasets)"
      :key="offer.name"
      class="card tile"
      @click="workbench.addAnalysis(offer.title, id, offer.start(dataset, workbench.workspace?.datasets))"
    >
      <strong>{{ offer.title }}</strong>
      <span class="muted">{{ offer.summary }}</span>
    </button>
    <NButton size="small" :title="keysOf('refresh')" @click="perform('refresh')">Refresh from a newer file</NButton>
    <NButton size="small" @click="workbench.attempt(() => api.reread(id))">Read the file another way</NButton>
  </aside>
  <main class="results-pane stack" aria-label="Dataset">
    <h1>{{ dataset.fileName }}</h1>
    <DatasetFacts class="card" :summary="summary" />
    <DatasetChart :dataset="dataset" />
    <DataGrid v-if="rows" :title="rows.length < total ? 'The last rows' : 'Rows'" :rows="rows" />
    <TableCard
      v-if="summary.kind === 'series'"
      title="Columns"
      :rows="summary.columns.map((column) => ({ ...column }))"
    >
      <table class="plain">
        <thead>
          <tr>
            <th>Name</th>
            <th v-for="heading in ['Missing', 'Least', 'Greatest']" :key="heading" class="number">{{ heading }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ name, missing, min, max } in summary.columns" :key="name">
            <th scope="row">{{ name }}</th>
            <td v-for="(figure, i) in [missing, min, max]" :key="i" class="number">{{ formatNumber(figure, 8) }}</td>
          </tr>
        </tbody>
      </table>
    </TableCard>
  </main>
</template>
