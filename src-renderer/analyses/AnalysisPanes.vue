<script setup lang="ts">
import { NAlert, NButton, NDropdown, NTag } from "naive-ui";
import { labelOf } from "../../core/analyses/presentation.ts";
import type { DatasetRecord } from "../../core/datasets/records.ts";
import type { AnalysisState } from "../../src-main/service/contract.ts";
import { api, download } from "../api.ts";
import { provideForm } from "../fields/form.ts";
import LeadingTables from "../results/LeadingTables.vue";
import ResultSummary from "../results/ResultSummary.vue";
import ResultTables from "../results/ResultTables.vue";
import RunProgress from "../results/RunProgress.vue";
import { useCommands } from "../shell/commands.ts";
import ItemHeading from "../shell/ItemHeading.vue";
import { useWorkbench } from "../store.ts";
import { useOpenAnalysis } from "./open-analysis.ts";
import { specUnder } from "./simulate/view.ts";
import { views } from "./views.ts";

const props = defineProps<{ analysis: AnalysisState; dataset?: DatasetRecord }>();
const workbench = useWorkbench();
const view = views.find(({ name }) => name === props.analysis.spec.analysis);
const { draft, shown, stale, run } = useOpenAnalysis(
  props,
  (spec) => view?.isQuick(spec, props.dataset?.summary) ?? false,
);
provideForm(draft, () => props.analysis.error);

const FORMATS = [
  { key: "json", label: "Result as JSON" },
  { key: "csv", label: "Parameters as CSV" },
  { key: "xlsx", label: "Excel workbook" },
  { key: "html", label: "HTML report" },
];

function exportAs(format: string): void {
  if (shown.value) download(shown.value.run, format);
}

useCommands({ run, "export-json": () => exportAs("json"), "export-csv": () => exportAs("csv") });
</script>

<template>
  <aside class="options-pane stack" aria-label="Options">
    <ItemHeading
      :id="analysis.id"
      collection="analyses"
      :name="analysis.name"
      :kind="view?.title ?? analysis.spec.analysis"
    />
    <component :is="view.options" v-if="view" v-bind="dataset && { summary: dataset.summary }" />
  </aside>
  <main class="results-pane stack" aria-label="Results">
    <header class="row">
      <h1 class="grow">{{ shown?.result.title ?? analysis.name }}</h1>
      <NTag
        v-if="shown && stale && !analysis.running"
        size="small"
        type="warning"
        title="The options or the data have changed since this result"
        >Stale</NTag
      >
      <NButton size="small" :type="stale && !analysis.running ? 'primary' : 'default'" title="Ctrl+Enter" @click="run"
        >Run</NButton
      >
      <NButton
        v-if="shown?.result.model"
        size="small"
        @click="workbench.addAnalysis(`Under ${analysis.name}`, null, specUnder(shown.result))"
        >Simulate this</NButton
      >
      <NDropdown trigger="click" placement="bottom-end" :options="FORMATS" @select="exportAs">
        <NButton size="small" :disabled="!shown">Export</NButton>
      </NDropdown>
    </header>
    <div v-if="analysis.running" class="stack waiting">
      <RunProgress
        :progress="workbench.progress[`analysis ${analysis.id}`]"
        @cancel="workbench.attempt(() => api.cancel(analysis.id))"
      />
    </div>
    <NAlert v-else-if="analysis.error" type="error" title="No result for these options">{{
      analysis.error.message
    }}</NAlert>
    <p v-else-if="!analysis.lastRun" class="muted">There is no result yet. Press Run.</p>
    <div v-if="shown" class="stack result" :class="{ stale }" :data-run="shown.run">
      <ResultSummary :result="shown.result" />
      <component :is="view?.charts ?? LeadingTables" :result="shown.result" />
      <ResultTables :result="shown.result" :run="shown.run" />
      <section class="card">
        <h3>Conventions</h3>
        <table class="plain">
          <tbody>
            <tr v-for="(text, name) in shown.result.conventions" :key="name">
              <th scope="row" class="muted">{{ labelOf(name) }}</th>
              <td>{{ text }}</td>
            </tr>
          </tbody>
        </table>
      </section>
    </div>
  </main>
</template>

<style scoped>
.result {
  transition: opacity 0.15s 0.15s;
}
.stale {
  opacity: 0.55;
}
/* It floats, and appears only after a moment, so that a quick rerun moves nothing. */
.waiting {
  position: sticky;
  top: 0;
  z-index: 5;
  height: 0;
  margin-bottom: -12px;
  animation: appear 0.1s 0.35s backwards;
}
.waiting > :deep(*) {
  flex-shrink: 0;
  box-shadow: 0 4px 18px rgb(0 0 0 / 18%);
}
@keyframes appear {
  from {
    opacity: 0;
  }
}
th {
  white-space: nowrap;
  vertical-align: top;
}
</style>
