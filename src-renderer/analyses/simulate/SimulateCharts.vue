<script setup lang="ts">
import { computed } from "vue";
import { labelsOf } from "../../../core/analyses/registry.ts";
import type { Result } from "../../../core/base/result.ts";
import { formatNumber } from "../../../core/base/text.ts";
import PlainTable from "../../results/PlainTable.vue";
import ResultCharts from "../../results/ResultCharts.vue";
import TableCard from "../../results/TableCard.vue";

const props = defineProps<{ result: Result }>();
const labels = computed(() => labelsOf(props.result));
const FIGURES = ["value", "stdError", "varianceRatio", "gain"];
</script>

<template>
  <TableCard v-if="result.tables.methods" :title="labels.tableTitle('methods')" :rows="result.tables.methods">
    <PlainTable :head="labels.headings('methods', ['method', ...FIGURES])" :numeric="[1, 2, 3, 4]">
      <tr v-for="row in result.tables.methods" :key="String(row.method)">
        <th scope="row" :class="{ muted: row.value === null }">
          {{ labels.cellText("methods", row, "method")
          }}<span v-if="row.note && row.value !== null" class="muted">: {{ row.note }}</span>
        </th>
        <td v-if="row.value === null" colspan="4" class="muted">Does not apply: {{ row.note }}.</td>
        <td v-for="name in FIGURES" v-else :key="name" class="number">
          {{ name === "stdError" ? formatNumber(Number(row[name]), 2) : labels.cellText("methods", row, name) }}
        </td>
      </tr>
    </PlainTable>
  </TableCard>
  <ResultCharts :result="result" />
</template>
