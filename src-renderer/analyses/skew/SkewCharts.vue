<script setup lang="ts">
import { NButton } from "naive-ui";
import { computed } from "vue";
import { labelsOf } from "../../../core/analyses/registry.ts";
import type { Result, Row } from "../../../core/base/result.ts";
import { intervalName } from "../../../core/presentation/text/figures.ts";
import { extent } from "../../../core/numerics/math/statistics.ts";
import { useForm } from "../../fields/form.ts";
import type { Drag } from "../../results/drag.ts";
import ResultCharts from "../../results/ResultCharts.vue";
import PlainTable from "../../results/PlainTable.vue";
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

const labels = computed(() => labelsOf(props.result));
const head = computed(() => {
  const [method, ...estimates] = labels.value.headings("estimators", ["method", "alpha", "threshold"]);
  return [method, ...estimates.flatMap((heading) => [heading, intervalName(props.result)])];
});

function intervalOf(row: Row, name: string): string {
  const ends = [`${name}Low`, `${name}High`];
  const textOf = (end: string): string => (row[end] === null ? "open" : labels.value.cellText("estimators", row, end));
  return ends.every((end) => row[end] === null) ? "–" : ends.map(textOf).join(" to ");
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
    :title="labels.tableTitle('estimators')"
    :rows="result.tables.estimators"
    note="Each presumes that there is a threshold. Occupation time uses the likelihood's, and the contrast finds its own."
  >
    <PlainTable :head="head" :numeric="[1, 2, 3, 4]">
      <tr v-for="row in result.tables.estimators" :key="String(row.method)">
        <th scope="row">{{ labels.cellText("estimators", row, "method") }}</th>
        <template v-for="name in ['alpha', 'threshold']" :key="name">
          <td class="number">{{ labels.cellText("estimators", row, name) }}</td>
          <td class="number">{{ intervalOf(row, name) }}</td>
        </template>
      </tr>
    </PlainTable>
  </TableCard>
</template>
