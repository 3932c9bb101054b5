<script setup lang="ts">
import { NButton } from "naive-ui";
import { computed, shallowRef } from "vue";
import { offersFor } from "../analyses/offers.ts";
import icon from "./icon.svg";
import { useWorkbench, type Entry } from "../state/store.ts";
import { keysOf, perform, useCommands } from "../state/commands.ts";
import JobList from "./JobList.vue";

const workbench = useWorkbench();
const dragged = shallowRef<Entry>();

const groups = computed(() => {
  const standsAlone = ({ collection, parent }: Entry): boolean => collection === "analyses" && parent === null;
  const lists = {
    Data: workbench.entries.filter((entry) => !standsAlone(entry)),
    Simulations: workbench.entries.filter(standsAlone),
  };
  return Object.entries(lists).filter(([, entries]) => entries.length > 0);
});

function tagOf({ collection, id }: Entry): string {
  if (collection === "datasets")
    return workbench.workspace?.datasets.find((dataset) => dataset.id === id)?.summary.kind ?? "";
  const { running, error } = workbench.workspace?.analyses.find((analysis) => analysis.id === id) ?? {};
  return running ? "running" : error?.code === "interrupted" ? "interrupted" : error ? "refused" : "";
}

function step(by: number): void {
  const { entries, entry } = workbench;
  const next = entries.at(entry ? (entries.indexOf(entry) + by) % entries.length : Math.min(by, 0));
  if (next) workbench.select(next.collection, next.id);
}

function isSibling({ collection, parent }: Entry): boolean {
  return dragged.value?.collection === collection && dragged.value.parent === parent;
}

useCommands(() => ({ previous: (): unknown => step(-1), next: (): unknown => step(1) }));
</script>

<template>
  <nav class="stack" aria-label="Workspace">
    <div class="row">
      <button class="brand bare row" title="Start page and samples" @click="perform('start')">
        <img :src="icon" alt="" width="24" height="24" />
        <strong>Driftlab</strong>
      </button>
      <button
        class="bare muted grow clipped workspace"
        :title="`Workspaces (${keysOf('workspaces')})`"
        @click="perform('workspaces')"
      >
        {{ workbench.workspace?.name ?? "Workspaces" }}
      </button>
    </div>
    <div class="pair starts">
      <NButton size="small" type="primary" :title="keysOf('import')" @click="perform('import')">Import</NButton>
      <NButton
        v-for="offer in offersFor()"
        :key="offer.name"
        size="small"
        :title="offer.summary"
        @click="workbench.addAnalysis(offer.title, null, offer.start())"
        >{{ offer.title }}</NButton
      >
    </div>
    <div class="stack grow list">
      <section v-for="[heading, entries] in groups" :key="heading">
        <h2 class="eyebrow">{{ heading }}</h2>
        <button
          v-for="entry in entries"
          :key="`${entry.collection}/${entry.id}`"
          class="entry bare row"
          :class="{ nested: entry.parent !== null, dataset: entry.collection === 'datasets' }"
          :aria-current="entry === workbench.entry"
          :title="[entry.name, entry.note].filter(Boolean).join('\n')"
          draggable="true"
          @click="workbench.select(entry.collection, entry.id)"
          @dragstart="dragged = entry"
          @dragend="dragged = undefined"
          @dragover="isSibling(entry) && $event.preventDefault()"
          @drop="dragged && workbench.move(dragged, entry.position)"
        >
          <span class="grow clipped name">{{ entry.name }}</span>
          <small :class="tagOf(entry)">{{ tagOf(entry) }}</small>
        </button>
      </section>
      <p v-if="groups.length === 0" class="muted">
        Datasets and analyses will be listed here. Every change is saved as you make it.
      </p>
    </div>
    <JobList />
    <button class="entry bare row muted" @click="perform('palette')">
      <span class="grow">Commands</span><kbd>{{ keysOf("palette") }}</kbd>
    </button>
  </nav>
</template>

<style scoped>
nav {
  background: var(--panel);
  border-right: 1px solid var(--rule);
  padding: 14px 10px 8px;
}
.list {
  min-height: 0;
  overflow-y: auto;
}
.starts {
  gap: 6px;
}
.brand {
  padding: 2px 4px;
  font-size: 15px;
}
.workspace {
  padding: 4px;
  text-align: right;
  font-size: 12px;
}
h2,
p {
  padding: 4px 8px;
}
.entry {
  width: 100%;
  padding: 5px 8px;
}
.workspace:hover,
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
small {
  color: var(--muted);
  font-weight: 400;
  font-size: 11px;
}
small.running {
  color: var(--accent);
}
small.interrupted,
small.refused {
  color: var(--bad);
}
</style>
