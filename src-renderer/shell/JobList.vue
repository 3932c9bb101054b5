<script setup lang="ts">
import { NButton } from "naive-ui";
import { computed } from "vue";
import { api } from "../state/api.ts";
import { useWorkbench } from "../state/store.ts";

const workbench = useWorkbench();
const jobs = computed(() => workbench.workspace?.analyses.filter(({ running }) => running) ?? []);
</script>

<template>
  <section v-if="jobs.length > 0" class="stack" aria-label="Running jobs">
    <h2 class="eyebrow">Running</h2>
    <div v-for="{ id, name } in jobs" :key="id">
      <div class="row">
        <button class="grow clipped bare" :title="name" @click="workbench.select('analyses', id)">{{ name }}</button>
        <NButton size="tiny" quaternary :aria-label="`Stop ${name}`" @click="workbench.attempt(() => api.cancel(id))"
          >Stop</NButton
        >
      </div>
      <progress :value="workbench.progress[`analysis ${id}`]?.fraction ?? 0" :aria-label="name" />
    </div>
  </section>
</template>

<style scoped>
/* It appears only after a moment, so that a quick rerun shows nothing. */
section {
  gap: 4px;
  padding: 10px 8px 0;
  border-top: 1px solid var(--rule);
  animation: appear 0.1s 0.5s backwards;
}
progress {
  display: block;
  width: 100%;
  height: 10px;
  accent-color: var(--accent);
}
</style>
