<script setup lang="ts">
import { NButton, NPopconfirm } from "naive-ui";
import { ref } from "vue";
import { api, type Collection } from "../api.ts";
import { useWorkbench } from "../store.ts";

const props = defineProps<{ collection: Collection; id: number; name: string; kind: string }>();
const workbench = useWorkbench();
const typed = ref(props.name);

function rename(): void {
  if (typed.value.trim() === "") typed.value = props.name;
  else void workbench.attempt(() => api.rename(props.collection, props.id, typed.value));
}
</script>

<template>
  <header>
    <div class="row">
      <span class="eyebrow grow">{{ kind }}</span>
      <NPopconfirm
        positive-text="Delete"
        negative-text="Keep"
        @positive-click="workbench.attempt(() => api.remove(collection, id))"
      >
        <template #trigger><NButton size="tiny" quaternary>Delete</NButton></template>
        Delete this {{ collection === "datasets" ? "dataset and its analyses" : "analysis and its results" }}?
      </NPopconfirm>
    </div>
    <input v-model="typed" aria-label="Name" title="Click to rename" maxlength="300" @change="rename" />
  </header>
</template>

<style scoped>
input {
  width: calc(100% + 8px);
  margin-left: -4px;
  padding: 2px 4px;
  border: 0;
  border-radius: 4px;
  background: none;
  color: inherit;
  font: inherit;
  font-size: 15px;
  font-weight: 600;
  text-overflow: ellipsis;
}
input:hover {
  background: var(--ground);
}
</style>
