<script setup lang="ts">
import { NButton, NRadioButton, NRadioGroup } from "naive-ui";
import { computed, reactive } from "vue";
import { inWords } from "../../../core/presentation/text/quantities.ts";
import { tableText } from "../../../core/presentation/text/table-text.ts";
import type { Exclusion } from "../../../core/engines/calibration/options/spec.ts";
import type { Result, Row } from "../../../core/base/result.ts";
import { allExpiries, calibrateCharts, defaultView, expiryNear } from "../../../core/analyses/calibrate/charts.ts";
import type { Chart } from "../../../core/presentation/charts/chart.ts";
import { expiryLabel, isLeftOut, smileAxes } from "../../../core/analyses/calibrate/smiles.ts";
import ChartCard from "../../results/ChartCard.vue";
import ChartGrid from "../../results/ChartGrid.vue";
import LeadingCards from "../../results/LeadingCards.vue";
import { hasWebGl } from "../../results/webgl.ts";
import { fileName } from "../../results/saving.ts";
import { useWorkbench } from "../../state/store.ts";
import { useChartTheme } from "../../state/theme.ts";
import { useForm } from "../../fields/form.ts";
import ChoiceBox from "../../widgets/ChoiceBox.vue";

const props = defineProps<{ result: Result }>();
const workbench = useWorkbench();
const theme = useChartTheme();
const form = useForm();
const view = reactive({ ...defaultView });
const expiries = computed(() => allExpiries(props.result));
const expiry = computed(() => expiryNear(props.result, view.years));
const position = computed(() => expiries.value.indexOf(expiry.value));
const isTest = computed(() => isLeftOut(props.result, expiry.value));
const options = computed(() =>
  expiries.value.map((row) => ({
    value: Number(row.years),
    label: `${expiryLabel(row)}${isLeftOut(props.result, row) ? " (left out)" : ""}`,
  })),
);
const charts = computed(() =>
  calibrateCharts(props.result, theme.value, view).map((chart) =>
    chart.id === "smile" ? { note: "Click a quote to leave it out of the fit.", ...chart } : chart,
  ),
);

function step(by: number): void {
  view.years = Number(expiries.value[position.value + by].years);
}

function toggle3d(): void {
  if (hasWebGl()) view.in3d = !view.in3d;
  else workbench.inform("3D needs WebGL, which is not available here. The heat map shows the same surface.");
}

/** One quote of an expiry, or all of it. */
function leaveOut({ expiry, root }: Row, strike?: number): void {
  const exclusion = { expiry, ...(root !== null && { root }), ...(strike !== undefined && { strike }) };
  form.set("exclude", [...((form.get("exclude") ?? []) as object[]), exclusion]);
}

function putBack({ expiry }: Row): void {
  const all = (form.get("exclude") ?? []) as Exclusion[];
  form.set(
    "exclude",
    all.filter((own) => own.expiry !== expiry || own.strike !== undefined),
  );
}

/** Days that failed have no figures, and stay in the table as gaps. */
function saveHistory(): Promise<void> {
  const text = tableText(props.result.tables.history, "csv");
  return workbench.importFiles([new File([text], fileName(`${props.result.title} by day`, "csv"))]);
}

function onPick({ id }: Chart, [, , strike]: readonly number[]): void {
  if (!isTest.value && (id === "smile" || id === "errors")) leaveOut(expiry.value, strike);
}
</script>

<template>
  <ChartGrid>
    <ChartCard
      v-for="chart in charts"
      :key="chart.id"
      :chart="chart.id === 'smile' ? { ...chart, title: 'Smile' } : chart"
      :height="chart.id === 'smile' || chart.is3d ? 350 : 290"
      @pick="onPick(chart, $event)"
    >
      <template v-if="chart.id === 'smile'">
        <NButton size="small" aria-label="Earlier expiry" :disabled="position === 0" @click="step(-1)">‹</NButton>
        <ChoiceBox
          class="expiry"
          label="Expiry"
          :value="Number(expiry.years)"
          :options="options"
          @update:value="view.years = $event"
        />
        <NButton size="small" aria-label="Later expiry" :disabled="position === expiries.length - 1" @click="step(1)"
          >›</NButton
        >
        <NRadioGroup v-model:value="view.axis" size="small" name="Horizontal axis">
          <NRadioButton v-for="axis in smileAxes" :key="axis" :value="axis" :label="inWords(axis)" />
        </NRadioGroup>
        <NButton v-if="isTest" size="small" @click="putBack(expiry)">Put back</NButton>
        <NButton v-else size="small" :disabled="result.tables.expiries.length < 2" @click="leaveOut(expiry)"
          >Leave out expiry</NButton
        >
      </template>
      <NButton v-else-if="chart.id === 'history-atmVol'" size="small" @click="saveHistory">Save as a series</NButton>
      <NButton v-else-if="/^\w+Vol/.test(chart.id)" size="tiny" @click="toggle3d">{{
        view.in3d ? "Heat map" : "3D"
      }}</NButton>
    </ChartCard>
  </ChartGrid>
  <LeadingCards :result="result" />
</template>

<style scoped>
.expiry {
  width: 205px;
}
:deep(figcaption h2) {
  flex-basis: 50px;
}
</style>
