<script setup lang="ts">
import { NAlert, NButton, NProgress } from "naive-ui";
import { computed, nextTick, ref, shallowRef, useTemplateRef, watch } from "vue";
import { sketchChart } from "../../core/presentation/charts/sketch.ts";
import type { ReadOptions, Role } from "../../core/datasets/read-options.ts";
import { sourcesOf } from "../../core/datasets/selection.ts";
import type { Preview } from "../../core/datasets/summary.ts";
import { describeError, type ErrorInfo } from "../../core/base/errors.ts";
import { listOf, quoted } from "../../core/base/text.ts";
import type { Upload } from "../../src-main/service/contract.ts";
import { api } from "../state/api.ts";
import { provideForm } from "../fields/form.ts";
import OptionField from "../fields/OptionField.vue";
import ChartCard from "../results/ChartCard.vue";
import DialogFrame from "../widgets/DialogFrame.vue";
import { useWorkbench } from "../state/store.ts";
import { useChartTheme } from "../state/theme.ts";
import DatasetFacts from "./DatasetFacts.vue";
import PreviewGrid from "./PreviewGrid.vue";
import { readFields } from "./read-fields.ts";

const props = defineProps<{ upload: Upload }>();
const workbench = useWorkbench();
const theme = useChartTheme();
const { id, datasetId, isRefresh } = props.upload;
const asked = shallowRef<ReadOptions>(props.upload.asked);
const verb = isRefresh ? "Refresh" : datasetId === null ? "Import" : "Read this way";
const title = isRefresh ? `Refresh from ${props.upload.name}` : `Import ${props.upload.name}`;
const confirm = useTemplateRef<{ $el: HTMLElement }>("confirm");
/** Analyses with an option that belongs to one day, which a newer file does not change. */
const pinned = (workbench.workspace?.analyses ?? [])
  .filter((analysis) => isRefresh && analysis.datasetId === datasetId)
  .filter(({ spec }) => (spec.valuationDate ?? spec.spot ?? sourcesOf(spec)[0].to) !== undefined)
  .map(({ name }) => quoted(name));
const preview = shallowRef<Preview>();
const error = shallowRef<ErrorInfo | null>(null);
const busy = ref(true);
const progress = computed(() => workbench.progress[`upload ${id}`]);
const form = provideForm(
  asked,
  () => error.value && { ...error.value, field: error.value.field?.replace(/^(data\.)?read\./, "") },
);

/** Only the answer to the options as they now stand is shown. */
async function request(work: (options: ReadOptions) => Promise<() => void>): Promise<void> {
  const options = asked.value;
  busy.value = true;
  const show = await work(options).catch((failure: unknown) => (): unknown => (error.value = describeError(failure)));
  if (options !== asked.value) return;
  busy.value = false;
  show();
}

async function look(options: ReadOptions): Promise<() => void> {
  const answer = await api.preview(id, options);
  return () => {
    // After the first look, Enter accepts it.
    if (!preview.value) void nextTick(() => confirm.value?.$el.focus());
    [preview.value, error.value] = [answer, answer.error];
  };
}

async function store(options: ReadOptions): Promise<() => void> {
  const dataset = await api.store(id, options);
  return () =>
    isRefresh
      ? workbench.inform(`Refreshed ${quoted(dataset.name)}. What depends on it runs again.`, true)
      : workbench.select("datasets", dataset.id);
}

watch(
  asked,
  (_, previous, onCleanup) => {
    busy.value = true;
    const timer = setTimeout(() => void request(look), previous ? 250 : 0);
    onCleanup(() => clearTimeout(timer));
  },
  { immediate: true },
);

function setRole(column: string, role: Role): void {
  form.set("roles", [...(asked.value.roles ?? []).filter((entry) => entry.column !== column), { column, role }]);
}

function cancel(): void {
  void workbench.attempt(() => api.discard(id));
}
</script>

<template>
  <DialogFrame show :title="title" width="1240px" keeps-open @close="cancel">
    <div v-if="preview" class="layout">
      <div class="stack scrolls">
        <div class="pair">
          <OptionField v-for="field in readFields(preview, form)" :key="field.key" :field="field" />
        </div>
      </div>
      <div class="stack main">
        <NAlert v-if="error" :type="error.code === 'ambiguous' ? 'warning' : 'error'">
          <p>{{ error.message }}</p>
          <div v-if="error.choices" class="row wrap choices">
            <NButton
              v-for="{ label, value } in error.choices"
              :key="label"
              size="small"
              @click="form.set(error.field?.split('.').at(-1) ?? '', value)"
              >{{ label }}</NButton
            >
          </div>
        </NAlert>
        <NAlert v-if="pinned.length > 0" type="warning"
          >A valuation date, spot or last date is set in {{ listOf(pinned) }}. It stays as it is, so change it if the
          new file has moved on.</NAlert
        >
        <PreviewGrid v-if="preview.rows.length > 0" class="grid" :preview="preview" @role="setRole" />
        <div v-if="preview.summary && preview.sketch" class="pair findings">
          <DatasetFacts class="scrolls" tabindex="0" :summary="preview.summary" />
          <ChartCard
            :chart="{
              ...sketchChart(
                { ...preview.sketch, y: preview.sketch.y.length > 18 ? 'Value' : preview.sketch.y },
                theme,
              ),
              wide: false,
            }"
            :height="160"
          />
        </div>
      </div>
    </div>
    <NAlert v-else-if="error" type="error">{{ error.message }}</NAlert>
    <div class="row">
      <NButton v-if="Object.keys(asked).length > 0" size="small" quaternary @click="asked = {}"
        >Undo my changes</NButton
      >
      <span class="grow muted" role="status">{{
        busy ? (progress?.message ?? "Reading the file") : "Nothing is stored until you import."
      }}</span>
      <NProgress
        v-if="busy"
        class="bar"
        color="var(--accent)"
        aria-label="Progress"
        :show-indicator="false"
        :percentage="100 * (progress?.fraction ?? 0)"
      />
      <NButton @click="cancel">Cancel</NButton>
      <NButton ref="confirm" type="primary" :disabled="busy || error !== null" @click="request(store)">{{
        verb
      }}</NButton>
    </div>
  </DialogFrame>
</template>

<style scoped>
.layout {
  display: grid;
  grid-template-columns: 264px minmax(0, 1fr);
  grid-template-rows: 100%;
  gap: 18px;
  height: min(680px, 100vh - 160px);
}
.scrolls {
  overflow-y: auto;
  padding: 2px;
}
.main {
  min-height: 0;
}
.grid {
  flex: 1;
  min-height: 120px;
}
.findings {
  height: 212px;
  grid-template-rows: 100%;
  flex-shrink: 0;
}
.choices {
  margin-top: 8px;
}
.bar {
  width: 160px;
}
</style>
