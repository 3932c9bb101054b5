<script setup lang="ts">
import { checkLines } from "../../core/presentation/text/figures.ts";
import type { Result } from "../../core/base/result.ts";
import TableCard from "./TableCard.vue";

defineProps<{ result: Result }>();
</script>

<template>
  <TableCard title="Checks" :rows="result.checks?.map((check) => ({ ...check })) ?? []">
    <table class="plain">
      <thead>
        <tr>
          <th>Test</th>
          <th class="number">p-value</th>
          <th>Finding</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="[title, outcome, pValue, message] in checkLines(result)" :key="title" :class="outcome">
          <th scope="row">
            <span class="mark" role="img" :aria-label="outcome">{{ outcome === "passed" ? "✓" : "!" }}</span>{{ title }}
          </th>
          <td class="number">{{ pValue }}</td>
          <td>{{ message }}</td>
        </tr>
      </tbody>
    </table>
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
