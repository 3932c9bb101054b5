<script setup lang="ts">
import { NButton } from "naive-ui";
import { useWorkbench } from "../state/store.ts";
import { perform } from "../state/commands.ts";

const workbench = useWorkbench();
</script>

<template>
  <main class="results-pane">
    <div class="stack sheet">
      <h1>From a market file to parameters that you can defend</h1>
      <p class="muted">
        Estimate a diffusion, test for a threshold, calibrate local volatility or run a Monte Carlo simulation.
      </p>
      <div class="card stack intake">
        <p>
          Drop a CSV, Excel, JSON, Parquet or zip file anywhere, just as you downloaded it, or paste cells from a
          spreadsheet.
        </p>
        <NButton type="primary" @click="perform('import')">Choose a file</NButton>
      </div>
      <h2 class="eyebrow">Or start from a synthetic sample</h2>
      <div class="samples">
        <button
          v-for="sample in workbench.workspace?.samples"
          :key="sample.name"
          class="card tile"
          @click="workbench.addSample(sample.name)"
        >
          <strong>{{ sample.title }}</strong>
          <span class="muted">{{ sample.description }}</span>
        </button>
      </div>
    </div>
  </main>
</template>

<style scoped>
main {
  grid-column: span 2;
  display: grid;
  place-items: center;
}
.sheet {
  width: min(900px, 100%);
}
.samples {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(250px, 1fr));
  gap: 10px;
}
h1 {
  font-size: 24px;
}
.intake {
  align-items: center;
  padding: 26px;
  margin: 10px 0;
  border-style: dashed;
  border-color: var(--muted);
}
</style>
