<script setup lang="ts">
import { NAlert, NButton } from "naive-ui";
import { computed, ref, type Component } from "vue";
import { asBacktest } from "../../core/analyses/backtest/definition.ts";
import { inWords } from "../../core/presentation/text/quantities.ts";
import type { DatasetRecord, RunRecord } from "../../core/datasets/records.ts";
import type { AnalysisState } from "../../src-main/service/contract.ts";
import { api, exportUrl } from "../state/api.ts";
import FieldList from "../fields/FieldList.vue";
import { provideForm } from "../fields/form.ts";
import LeadingTables from "../results/LeadingTables.vue";
import ResultSummary from "../results/ResultSummary.vue";
import ResultTables from "../results/ResultTables.vue";
import RunProgress from "../results/RunProgress.vue";
import { copyText, download } from "../results/saving.ts";
import TableCard from "../results/TableCard.vue";
import RunHistory from "../runs/RunHistory.vue";
import { keysOf, perform, useCommands } from "../state/commands.ts";
import ItemHeading from "../widgets/ItemHeading.vue";
import MenuButton from "../widgets/MenuButton.vue";
import { useWorkbench, type Entry } from "../state/store.ts";
import { useOpenAnalysis } from "./open-analysis.ts";
import { specUnder } from "./simulate/spec-under.ts";
import { offers } from "./offers.ts";

const props = defineProps<{ entry: Entry; analysis: AnalysisState; dataset?: DatasetRecord }>();
const workbench = useWorkbench();
const offer = offers.find(({ name }) => name === props.analysis.spec.analysis);
/** An analysis's folder has charts of its own only where the user can steer them. */
const steeredCharts = Object.entries(
  import.meta.glob<Component>("./*/*Charts.vue", { eager: true, import: "default" }),
).find(([file]) => file.startsWith(`./${offer?.name}/`))?.[1];
const { draft, shown, stale, run, restore } = useOpenAnalysis(
  props,
  (spec) => offer?.isQuick(spec, props.dataset?.summary) ?? false,
);
const form = provideForm(draft, () => props.analysis.error);
const fields = computed(() => {
  const { workspace } = workbench;
  return (workspace && offer?.fields({ form, dataset: props.dataset, workspace, takeModel })) ?? [];
});
const showsRuns = ref(false);
/** The options are laid out afresh after each. */
const restorations = ref(0);

function takeModel(path: string, runId: number): void {
  void workbench.attempt(async () => form.set(path, (await api.result(runId)).model));
}

async function takeUp(earlier: RunRecord): Promise<void> {
  await restore(earlier);
  [showsRuns.value, restorations.value] = [false, restorations.value + 1];
}

async function copyCommand(id: number): Promise<void> {
  const { command, needsExport } = await api.commandLine(id);
  await copyText(command);
  if (needsExport) download(exportUrl(id, "json"));
  const place = needsExport
    ? " The model is too long for one line, so it reads the file that was just saved."
    : props.dataset
      ? ` Run it in the folder of ${props.dataset.fileName}.`
      : "";
  workbench.inform(`Copied the command.${place}`);
}

useCommands(() => {
  const [{ analysis }, current] = [props, shown.value];
  const exporter = (format: string): (() => void) | undefined =>
    current && ((): void => download(exportUrl(current.run.id, format)));
  return {
    run,
    cancel: analysis.running && ((): unknown => workbench.attempt(() => api.cancel(analysis.id))),
    runs: (): unknown => (showsRuns.value = !showsRuns.value),
    simulate:
      current?.result.model &&
      ((): unknown => workbench.addAnalysis(`Under ${analysis.name}`.slice(0, 300), null, specUnder(current.result))),
    backtest:
      current?.result.analysis === "estimate"
        ? (): unknown =>
            workbench.addAnalysis(
              `Backtest of ${analysis.name}`.slice(0, 300),
              analysis.datasetId,
              asBacktest(current.run.spec),
            )
        : undefined,
    "export-py": current?.result.analysis === "calibrate" ? exporter("py") : undefined,
    "copy-command": current && ((): unknown => workbench.attempt(() => copyCommand(current.run.id))),
    ...Object.fromEntries(["json", "csv", "xlsx", "html"].map((format) => [`export-${format}`, exporter(format)])),
  };
});
</script>

<template>
  <aside class="options-pane stack" aria-label="Options">
    <ItemHeading :entry="entry" :kind="offer?.title ?? analysis.spec.analysis" />
    <FieldList :key="restorations" :fields="fields" />
  </aside>
  <main class="results-pane stack" aria-label="Results">
    <header class="row">
      <h1 class="grow">{{ shown?.result.title ?? analysis.name }}</h1>
      <span
        v-if="shown && stale && !analysis.running"
        class="stale-mark"
        title="The options or the data have changed since this result"
        >Stale</span
      >
      <NButton
        size="small"
        :type="stale && !analysis.running ? 'primary' : 'default'"
        :title="keysOf('run')"
        @click="run"
        >Run</NButton
      >
      <NButton
        size="small"
        :type="showsRuns ? 'primary' : 'default'"
        :aria-pressed="showsRuns"
        :title="keysOf('runs')"
        @click="perform('runs')"
        >Runs ({{ analysis.runCount }})</NButton
      >
      <NButton v-if="shown?.result.model" size="small" @click="perform('simulate')">Simulate this</NButton>
      <NButton v-if="shown?.result.analysis === 'estimate'" size="small" @click="perform('backtest')"
        >Backtest this</NButton
      >
      <MenuButton
        label="Export"
        text="Export"
        :items="[
          'export-json',
          'export-csv',
          'export-xlsx',
          'export-html',
          ...(shown?.result.analysis === 'calibrate' ? ['export-py' as const] : []),
          'copy-command',
        ]"
      />
    </header>
    <div v-if="analysis.running" class="stack waiting">
      <RunProgress :progress="workbench.progress[`analysis ${analysis.id}`]" @cancel="perform('cancel')" />
    </div>
    <NAlert v-else-if="analysis.error?.code === 'interrupted'" type="warning" title="Interrupted">{{
      analysis.error.message
    }}</NAlert>
    <NAlert v-else-if="analysis.error" type="error" title="No result for these options">{{
      analysis.error.message
    }}</NAlert>
    <p v-else-if="!analysis.lastRun" class="muted">There is no result yet. Press Run.</p>
    <RunHistory v-if="showsRuns" :analysis="analysis" :result="shown?.result" @restore="takeUp" />
    <div v-else-if="shown" class="stack result" :class="{ stale }" :data-run="shown.run.id">
      <ResultSummary :result="shown.result" />
      <details v-if="offer" class="guide">
        <summary>How to read this</summary>
        <p>{{ offer.guide }}</p>
        <p>On any chart, Ctrl and the wheel zoom across, Shift and the wheel zoom upwards, and its menu saves it.</p>
      </details>
      <component :is="steeredCharts ?? LeadingTables" :result="shown.result" />
      <ResultTables :result="shown.result" />
      <TableCard
        title="Conventions"
        :rows="Object.entries(shown.result.conventions).map(([name, text]) => ({ name, text }))"
      >
        <table class="plain">
          <tbody>
            <tr v-for="(text, name) in shown.result.conventions" :key="name">
              <th scope="row" class="muted">{{ inWords(name) }}</th>
              <td>{{ text }}</td>
            </tr>
          </tbody>
        </table>
      </TableCard>
    </div>
  </main>
</template>

<style scoped>
/* Its figures turn grey and its charts fade, while its text stays readable. */
.stale {
  --good: var(--muted);
  color: var(--muted);
}
.stale :deep(.drawing) {
  opacity: 0.45;
  transition: opacity 0.15s 0.15s;
}
.stale-mark {
  padding: 2px 8px;
  border: 1px solid;
  border-radius: 5px;
  color: var(--caution);
  font-weight: 600;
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
.guide {
  margin: -4px 0;
  padding: 0 17px;
  font-size: 12.5px;
}
.guide summary {
  color: var(--accent);
  cursor: pointer;
}
.guide p {
  max-width: 90ch;
  margin: 6px 0;
}
th {
  white-space: nowrap;
  vertical-align: top;
}
</style>
