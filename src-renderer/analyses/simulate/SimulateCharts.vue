<script setup lang="ts">
import { cellText } from "../../../core/presentation/text/figures.ts";
import type { Cell, Result } from "../../../core/base/result.ts";
import { reductionTitles } from "../../../core/engines/simulation/options/reduction.ts";
import { formatMeasured, formatNumber } from "../../../core/base/text.ts";
import ResultCharts from "../../results/ResultCharts.vue";
import TableCard from "../../results/TableCard.vue";

defineProps<{ result: Result }>();
const TITLES = new Map<Cell, string>(
  Object.entries({ none: "Plain paths", auto: "The pilot's choice", ...reductionTitles }),
);
</script>

<template>
  <TableCard v-if="result.tables.methods" title="Methods compared" :rows="result.tables.methods">
    <table class="plain">
      <thead>
        <tr>
          <th>Method</th>
          <th
            v-for="heading in ['Estimate', 'Std error', 'Variance ÷', 'For equal cost']"
            :key="heading"
            class="number"
          >
            {{ heading }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="{ method, value, stdError, varianceRatio, gain, note } in result.tables.methods"
          :key="String(method)"
        >
          <th scope="row" :class="{ muted: value === null }">
            {{ TITLES.get(method) }}<span v-if="note && value !== null" class="muted">: {{ note }}</span>
          </th>
          <td v-if="value === null" colspan="4" class="muted">Does not apply: {{ note }}.</td>
          <template v-else>
            <td class="number">{{ formatMeasured(Number(value), Number(stdError)) }}</td>
            <td class="number">{{ formatNumber(Number(stdError), 2) }}</td>
            <td class="number">{{ cellText("varianceRatio", varianceRatio) }}</td>
            <td class="number">{{ cellText("gain", gain) }}</td>
          </template>
        </tr>
      </tbody>
    </table>
  </TableCard>
  <ResultCharts :result="result" />
</template>
