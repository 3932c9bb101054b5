<script setup lang="ts">
import { NButton } from "naive-ui";
import { computed } from "vue";
import type { SeriesSummary } from "../../../core/datasets/summary.ts";
import type { JointSpec } from "../../../core/analyses/joint/definition.ts";
import { diffusions } from "../../../core/models/catalogue.ts";
import CheckField from "../../fields/CheckField.vue";
import FoldedOptions from "../../fields/FoldedOptions.vue";
import { choicesOf, useForm, type Choices } from "../../fields/form.ts";
import InputField from "../../fields/InputField.vue";
import SelectField from "../../fields/SelectField.vue";
import SeveralField from "../../fields/SeveralField.vue";
import { useWorkbench } from "../../state/store.ts";
import DateRangeFields from "../../forms/DateRangeFields.vue";
import IntervalFields from "../../forms/IntervalFields.vue";
import StepFields from "../../forms/StepFields.vue";

interface Other {
  readonly datasetId: number;
  readonly columns?: string[];
}

const props = defineProps<{ summary: SeriesSummary }>();
const form = useForm();
const workbench = useWorkbench();
const MODELS = diffusions.map(({ name, title }) => ({ value: name, label: title }));
const files = computed(() => (workbench.workspace?.datasets ?? []).filter(({ summary }) => summary.kind === "series"));
const others = computed(() => (form.get("others") ?? []) as Other[]);
const overrides = computed(() => (form.get("series") ?? []) as JointSpec["series"]);
const namesIn = (summary?: SeriesSummary): string[] => summary?.columns.map(({ name }) => name) ?? [];
const summaryOf = (id: number): SeriesSummary | undefined =>
  files.value.find((file) => file.id === id)?.summary as SeriesSummary | undefined;
const chosen = computed((): string[] => [
  ...((form.get("data.columns") as string[] | undefined) ?? namesIn(props.summary)),
  ...others.value.flatMap(({ columns, datasetId }) => columns ?? namesIn(summaryOf(datasetId))),
]);
const fileChoices = computed((): Choices =>
  files.value
    .filter(({ id }) => id !== workbench.dataset?.id)
    .map(({ id, name }) => ({ value: String(id), label: name })),
);

/** What referred to a column goes with it. */
function setSource(path: string, value: unknown): void {
  form.set(path, value);
  const [series, pair] = [
    overrides.value.filter(({ column }) => chosen.value.includes(column)),
    ((form.get("pair") ?? []) as string[]).filter((column) => chosen.value.includes(column)),
  ];
  for (const [option, kept] of Object.entries({ series, pair })) form.set(option, kept.length > 0 ? kept : undefined);
}

function addFile(id: string): void {
  form.set("others", [...others.value, { datasetId: Number(id), columns: [summaryOf(Number(id))?.defaultColumn] }]);
}
</script>

<template>
  <SeveralField
    path="data.columns"
    label="Columns"
    placeholder="All"
    help="They are aligned on the dates that all of them have"
    :choices="choicesOf(namesIn(summary))"
    :choose="(columns) => setSource('data.columns', columns.length > 0 ? columns : undefined)"
  />
  <div v-for="({ datasetId }, i) in others" :key="i" class="card stack inset">
    <SeveralField
      :path="`others.${i}.columns`"
      :label="`Columns of ${files.find(({ id }) => id === datasetId)?.name ?? 'a deleted dataset'}`"
      placeholder="All"
      help="Aligned with the rest by date"
      :choices="choicesOf(namesIn(summaryOf(datasetId)))"
      :choose="(columns) => setSource(`others.${i}.columns`, columns.length > 0 ? columns : undefined)"
    />
    <NButton size="tiny" quaternary @click="setSource(`others.${i}`, undefined)">Remove this dataset</NButton>
  </div>
  <SelectField
    path="others"
    label="Add another dataset"
    current=""
    :choices="fileChoices"
    :choose="addFile"
    help="Any series that has been imported"
  />
  <DateRangeFields :summary="summary" />
  <SelectField
    path="model"
    label="Model of each series"
    none="Kinked volatility, where it fits"
    :choices="MODELS"
    help="Each is fitted alone, and their noise is correlated"
  />
  <div v-for="({ column }, i) in overrides" :key="column" class="card stack inset">
    <SelectField
      :path="`series.${i}.model`"
      :label="`Model of ${column}`"
      none="As the others"
      :choices="MODELS"
      help="CIR suits an exchange rate"
    />
    <CheckField
      :path="`series.${i}.independent`"
      label="Independent of the others"
      help="Its correlations are set to zero"
    />
    <InputField
      :path="`series.${i}.name`"
      label="Name in formulas"
      kind="text"
      placeholder="From the column"
      help="Letters, digits and _"
    />
    <NButton size="tiny" quaternary @click="form.set(`series.${i}`, undefined)">Treat it as the others</NButton>
  </div>
  <SelectField
    path="series"
    label="Set a series apart"
    current=""
    help="Such as an exchange rate, which starts as an independent CIR process"
    :choices="choicesOf(chosen.filter((name) => !overrides.some(({ column }) => column === name)))"
    :choose="(column) => form.set('series', [...overrides, { column, model: 'cir', independent: true }])"
  />
  <InputField
    path="rank"
    label="Brownian motions in the model"
    placeholder="One for each series"
    help="Fewer keeps only the leading factors"
  />
  <FoldedOptions title="Windows and kernel" :paths="['window', 'explained', 'pair', 'bandwidth']">
    <div class="pair">
      <InputField path="window" label="Window" placeholder="60" help="Steps in each" />
      <InputField path="explained" label="Share to carry" placeholder="0.99" help="Of the variance" />
    </div>
    <SeveralField
      path="pair"
      label="Pair"
      placeholder="The first two"
      :choices="choicesOf(chosen)"
      help="For the kernel estimate. Correlations over time are with its first."
    />
    <InputField
      path="bandwidth"
      label="Kernel bandwidth"
      placeholder="Cross-validated"
      help="In standard deviations of each series"
    />
  </FoldedOptions>
  <FoldedOptions title="Transform the series" :paths="['data.log', 'data.resample', 'data.dt']">
    <StepFields />
  </FoldedOptions>
  <FoldedOptions title="Intervals" :paths="['replicates', 'level', 'seed']">
    <IntervalFields :replicates="199" />
  </FoldedOptions>
</template>
