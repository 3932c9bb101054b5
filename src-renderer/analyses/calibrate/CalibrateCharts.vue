<script setup lang="ts">
import { NButton, NRadioButton, NRadioGroup } from "naive-ui";
import { computed, reactive } from "vue";
import { inWords } from "../../../core/presentation/text/quantities.ts";
import type { Result, Row } from "../../../core/base/result.ts";
import { calibrateCharts, defaultView, expiryNear } from "../../../core/analyses/calibrate/charts.ts";
import type { Chart } from "../../../core/presentation/charts/chart.ts";
import { expiryLabel, smileAxes } from "../../../core/analyses/calibrate/smiles.ts";
import ChartCard from "../../results/ChartCard.vue";
import ChartGrid from "../../results/ChartGrid.vue";
import { hasWebGl } from "../../results/webgl.ts";
import { useWorkbench } from "../../state/store.ts";
import { useChartTheme } from "../../state/theme.ts";
import { useForm } from "../../fields/form.ts";
import ChoiceBox from "../../widgets/ChoiceBox.vue";

const props = defineProps<{ result: Result }>();
const workbench = useWorkbench();
const theme = useChartTheme();
const form = useForm();
const view = reactive({ ...defaultView });
const expiries = computed(() => props.result.tables.expiries);
const expiry = computed(() => expiryNear(props.result, view.years));
const position = computed(() => expiries.value.indexOf(expiry.value));
const options = computed(() => expiries.value.map((row) => ({ value: Number(row.years), label: expiryLabel(row) })));
const charts = computed(() =>
  calibrateCharts(props.result, theme.value, view).map((chart) =>
    chart.id === "smile" ? { ...chart, note: "Click a quote to leave it out of the fit." } : chart,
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

function onPick({ id }: Chart, [, , strike]: readonly number[]): void {
  if (id === "smile" || id === "errors") leaveOut(expiry.value, strike);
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
        <NButton size="small" :disabled="expiries.length < 2" @click="leaveOut(expiry)">Leave out expiry</NButton>
      </template>
      <NButton v-else-if="chart.id.includes('Vol')" size="tiny" @click="toggle3d">{{
        view.in3d ? "Heat map" : "3D"
      }}</NButton>
    </ChartCard>
  </ChartGrid>
</template>

<style scoped>
.expiry {
  width: 175px;
}
:deep(figcaption h2) {
  flex-basis: 50px;
}
</style>
