<script setup lang="ts">
import { checkRows } from "../../core/presentation/text/figures.ts";
import type { Result } from "../../core/base/result.ts";
import PlainTable from "./PlainTable.vue";
import TableCard from "./TableCard.vue";

defineProps<{ result: Result }>();
</script>

<template>
  <TableCard title="Checks" :rows="result.checks?.map((check) => ({ ...check })) ?? []">
    <PlainTable :head="['Check', 'p-value', 'Finding']" :numeric="[1]">
      <tr v-for="[title, outcome, pValue, message] in checkRows(result)" :key="title" :class="outcome">
        <th scope="row">
          <span class="mark" role="img" :aria-label="outcome">{{ outcome === "passed" ? "✓" : "!" }}</span>{{ title }}
        </th>
        <td class="number">{{ pValue }}</td>
        <td>{{ message }}</td>
      </tr>
    </PlainTable>
  </TableCard>
</template>

<style scoped>
th {
  white-space: nowrap;
}
tbody > tr > * {
  vertical-align: top;
}
.passed td {
  color: var(--muted);
}
.mark {
  display: inline-block;
  width: 18px;
  font-weight: 700;
  color: var(--good);
}
.failed .mark {
  padding-left: 3px;
  color: var(--caution);
}
</style>
