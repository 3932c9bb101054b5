<script setup lang="ts">
import { NButton } from "naive-ui";
import { computed } from "vue";
import { viewsFor } from "../analyses/views.ts";
import type { Collection } from "../api.ts";
import icon from "../icon.svg";
import { useWorkbench } from "../store.ts";

interface Entry {
  readonly collection: Collection;
  readonly id: number;
  readonly name: string;
  readonly tag: string;
  readonly nested: boolean;
}

defineEmits<{ import: [] }>();
const workbench = useWorkbench();

const groups = computed((): [string, Entry[]][] => {
  const { datasets = [], analyses = [] } = workbench.workspace ?? {};
  const analysesOf = (datasetId: number | null): Entry[] =>
    analyses
      .filter((analysis) => analysis.datasetId === datasetId)
      .map(({ id, name, running, error }) => ({
        collection: "analyses",
        id,
        name,
        tag: running ? "running" : error ? "refused" : "",
        nested: datasetId !== null,
      }));
  const data = datasets.flatMap(({ id, name, summary }): Entry[] => [
    { collection: "datasets", id, name, tag: summary.kind, nested: false },
    ...analysesOf(id),
  ]);
  return Object.entries({ Data: data, Simulations: analysesOf(null) }).filter(([, entries]) => entries.length > 0);
});

function isSelected({ collection, id }: Entry): boolean {
  return workbench.selection?.collection === collection && workbench.selection.id === id;
}
</script>

<template>
  <nav class="stack" aria-label="Workspace">
    <button class="brand row" title="Start page and samples" @click="workbench.selection = null">
      <img :src="icon" alt="" width="24" height="24" />
      <strong>Driftlab</strong>
      <span class="muted grow name">{{ workbench.workspace?.name }}</span>
    </button>
    <div class="pair">
      <NButton size="small" type="primary" @click="$emit('import')">Import</NButton>
      <NButton
        v-for="view in viewsFor()"
        :key="view.name"
        size="small"
        @click="workbench.addAnalysis(view.title, null, view.start())"
        >{{ view.title }}</NButton
      >
    </div>
    <section v-for="[heading, entries] in groups" :key="heading">
      <h2 class="eyebrow">{{ heading }}</h2>
      <button
        v-for="entry in entries"
        :key="`${entry.collection}/${entry.id}`"
        class="entry row"
        :class="{ nested: entry.nested, dataset: entry.collection === 'datasets' }"
        :aria-current="isSelected(entry)"
        :title="entry.name"
        @click="workbench.select(entry.collection, entry.id)"
      >
        <span class="grow name">{{ entry.name }}</span>
        <small :class="entry.tag">{{ entry.tag }}</small>
      </button>
    </section>
    <p v-if="groups.length === 0" class="muted">
      Datasets and analyses will be listed here. Every change is saved as you make it.
    </p>
  </nav>
</template>

<style scoped>
nav {
  background: var(--panel);
  border-right: 1px solid var(--rule);
  padding: 14px 10px;
  overflow-y: auto;
}
.brand,
.entry {
  width: 100%;
  border: 0;
  background: none;
  color: inherit;
  font: inherit;
  text-align: left;
  cursor: pointer;
  border-radius: 5px;
}
.brand {
  padding: 2px 4px;
}
.brand strong {
  font-size: 15px;
}
.brand .name {
  text-align: right;
  font-size: 12px;
}
h2,
p {
  padding: 4px 8px;
}
.entry {
  padding: 5px 8px;
}
.entry:hover {
  background: var(--ground);
}
.entry[aria-current="true"] {
  background: var(--accent-wash);
}
.dataset {
  font-weight: 560;
}
.nested {
  padding-left: 20px;
}
.name {
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}
small {
  color: var(--muted);
  font-weight: 400;
  font-size: 11px;
}
small.running {
  color: var(--accent);
}
small.refused {
  color: var(--bad);
}
</style>
