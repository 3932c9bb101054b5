<script setup lang="ts">
import { NButton } from "naive-ui";
import { shallowRef } from "vue";
import { sketchChart } from "../../core/charts/sketch.ts";
import type { DatasetRecord } from "../../core/datasets/records.ts";
import type { Sketch } from "../../core/datasets/summary.ts";
import { formatNumber } from "../../core/text.ts";
import { viewsFor } from "../analyses/views.ts";
import { api } from "../api.ts";
import ChartCard from "../results/ChartCard.vue";
import ItemHeading from "../shell/ItemHeading.vue";
import { useWorkbench } from "../store.ts";
import { useChartTheme } from "../theme.ts";
import DatasetFacts from "./DatasetFacts.vue";

const props = defineProps<{ dataset: DatasetRecord }>();
const workbench = useWorkbench();
const theme = useChartTheme();
const sketch = shallowRef<Sketch>();
const suitable = viewsFor(props.dataset.summary);
void workbench.attempt(async () => (sketch.value = await api.sketch(props.dataset.id)));
</script>

<template>
  <aside class="options-pane stack" aria-label="Options">
    <ItemHeading
      :id="dataset.id"
      collection="datasets"
      :name="dataset.name"
      :kind="dataset.summary.kind === 'series' ? 'Series' : 'Option quotes'"
    />
    <button
      v-for="view in suitable"
      :key="view.name"
      class="card tile"
      @click="workbench.addAnalysis(view.title, dataset.id, view.start(dataset.summary))"
    >
      <strong>{{ view.title }}</strong>
      <span class="muted">{{ view.description }}</span>
    </button>
    <NButton size="small" @click="workbench.attempt(() => api.reread(dataset.id))">Read the file another way</NButton>
  </aside>
  <main class="results-pane stack" aria-label="Dataset">
    <h1>{{ dataset.fileName }}</h1>
    <DatasetFacts class="card" :summary="dataset.summary" />
    <ChartCard v-if="sketch" :chart="sketchChart(sketch, theme)" />
    <div v-if="dataset.summary.kind === 'series'" class="card">
      <table class="plain">
        <thead>
          <tr>
            <th>Column</th>
            <th class="number">Missing</th>
            <th class="number">Least</th>
            <th class="number">Greatest</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ name, missing, min, max } in dataset.summary.columns" :key="name">
            <th scope="row">{{ name }}</th>
            <td v-for="(figure, i) in [missing, min, max]" :key="i" class="number">{{ formatNumber(figure, 8) }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </main>
</template>
