<script setup lang="ts">
import { NButton } from "naive-ui";
import { computed } from "vue";
import { cellText } from "../../../core/presentation/text/figures.ts";
import type { Result, Row } from "../../../core/base/result.ts";
import { intervalName } from "../../../core/presentation/charts/parameters.ts";
import { extent } from "../../../core/numerics/math/statistics.ts";
import { estimatorTitles } from "../../../core/analyses/skew/definition.ts";
import { useForm } from "../../fields/form.ts";
import type { Drag } from "../../results/drag.ts";
import ResultCharts from "../../results/ResultCharts.vue";
import TableCard from "../../results/TableCard.vue";

const props = defineProps<{ result: Result }>();
const form = useForm();
const range = computed(() => extent(props.result.tables.series.map(({ value }) => Number(value))));

/** To about a thousandth of the series' range, and inside it. */
function choose(_: number, place: number): void {
  const [least, greatest] = range.value;
  const decimals = Math.max(0, 3 - Math.floor(Math.log10(greatest - least)));
  if (place > least && place < greatest) form.set("threshold", Number(place.toFixed(decimals)));
}

const drags: Record<string, Drag> = {
  path: { kind: "height", hint: "Drag up or down to place the threshold, and α is fitted there.", choose },
  profile: { kind: "across", hint: "Drag across to try another.", choose },
};

function intervalOf(row: Row, name: string): string {
  const ends = [row[`${name}Low`], row[`${name}High`]];
  return ends.every((end) => end === null)
    ? "–"
    : ends.map((end) => (end === null ? "open" : cellText(name, end))).join(" to ");
}
</script>

<template>
  <ResultCharts :result="result" :drags="drags">
    <template #path>
      <NButton v-if="form.get('threshold') !== undefined" size="tiny" @click="form.set('threshold', undefined)"
        >Search for the threshold</NButton
      >
    </template>
  </ResultCharts>
  <TableCard
    v-if="result.tables.estimators"
    title="Estimators side by side"
    :rows="result.tables.estimators"
    note="Each presumes that there is a threshold. Occupation time uses the likelihood's, and the contrast finds its own."
  >
    <table class="plain">
      <thead>
        <tr>
          <th>Estimator</th>
          <th
            v-for="(heading, i) in ['α', intervalName(result), 'Threshold', intervalName(result)]"
            :key="i"
            class="number"
          >
            {{ heading }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="row in result.tables.estimators" :key="String(row.method)">
          <th scope="row">{{ estimatorTitles[row.method as keyof typeof estimatorTitles] }}</th>
          <template v-for="name in ['alpha', 'threshold']" :key="name">
            <td class="number">{{ cellText(name, row[name]) }}</td>
            <td class="number">{{ intervalOf(row, name) }}</td>
          </template>
        </tr>
      </tbody>
    </table>
  </TableCard>
</template>
