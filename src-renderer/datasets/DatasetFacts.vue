<script setup lang="ts">
import { NAlert } from "naive-ui";
import { computed } from "vue";
import type { Summary } from "../../core/datasets/summary.ts";
import { formatNumber } from "../../core/base/text.ts";

const props = defineProps<{ summary: Summary }>();

function shown(value: string | number | null): string {
  return value === null ? "Not in the file" : typeof value === "string" ? value : formatNumber(value, 8);
}

const facts = computed((): Record<string, string | number | null> => {
  const { summary } = props;
  if (summary.kind === "series")
    return { Rows: summary.rows, Columns: summary.columns.length, First: summary.first, Last: summary.last };
  const { quotes, twoSided, expiries, firstExpiry, lastExpiry, spot, valuationDate } = summary;
  return {
    Quotes: quotes,
    "With bid and ask": twoSided,
    Expiries: expiries,
    "First expiry": firstExpiry,
    "Last expiry": lastExpiry,
    Spot: spot,
    "Valuation date": valuationDate,
  };
});
</script>

<template>
  <div class="stack">
    <NAlert v-for="{ message } in summary.doubts" :key="message" type="warning" class="doubt">{{ message }}</NAlert>
    <dl class="row wrap">
      <div v-for="(value, label) in facts" :key="label">
        <dt class="muted">{{ label }}</dt>
        <dd>{{ shown(value) }}</dd>
      </div>
    </dl>
    <ul v-if="summary.notes.length > 0" class="notes" aria-label="How the file was read">
      <li v-for="note in summary.notes" :key="note">{{ note }}</li>
    </ul>
    <details v-if="summary.unread.length > 3">
      <summary>The first {{ summary.unread.length }} cells that could not be read</summary>
      <ul class="notes">
        <li v-for="({ line, column, text }, i) in summary.unread" :key="i">
          Line {{ line }}, {{ column }}: “{{ text }}”
        </li>
      </ul>
    </details>
  </div>
</template>

<style scoped>
.doubt {
  flex-shrink: 0;
}
dl {
  margin: 0;
  gap: 6px 24px;
}
dt {
  font-size: 11px;
}
dd {
  margin: 0;
  font-weight: 580;
}
ul {
  font-size: 12px;
}
</style>
