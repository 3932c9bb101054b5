<script setup lang="ts">
import { labelOf, leadingTables } from "../../core/presentation/text/figures.ts";
import type { Result } from "../../core/base/result.ts";
import ResultCharts from "./ResultCharts.vue";
import TableCard from "./TableCard.vue";

const props = defineProps<{ result: Result }>();
const isNumeric = (table: string, column: string): boolean =>
  props.result.tables[table].some((row) => typeof row[column] === "number");
</script>

<template>
  <ResultCharts :result="result" />
  <TableCard
    v-for="{ name, head, rows } in leadingTables(result)"
    :key="name"
    :title="labelOf(name)"
    :rows="result.tables[name]"
  >
    <table class="plain">
      <thead>
        <tr>
          <th v-for="column in head" :key="column" :class="{ number: isNumeric(name, column) }">
            {{ labelOf(column) }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, i) in rows" :key="i">
          <td v-for="(text, j) in row" :key="j" :class="{ number: isNumeric(name, head[j]) }">{{ text }}</td>
        </tr>
      </tbody>
    </table>
  </TableCard>
</template>
