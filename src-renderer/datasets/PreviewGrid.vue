<script setup lang="ts">
import { computed } from "vue";
import { inWords } from "../../core/presentation/text/quantities.ts";
import { optionRoles, seriesRoles, type Role } from "../../core/datasets/read-options.ts";
import type { Preview } from "../../core/datasets/summary.ts";

const props = defineProps<{ preview: Preview }>();
defineEmits<{ role: [column: string, role: Role] }>();
const LABELS: Partial<Record<Role, string>> = {
  elapsed: "Time in years",
  key: "Series name",
  period: "Quarter or week",
  discount: "Discount factor",
  exercise: "Exercise style",
  settlement: "Morning settlement",
  term: "Time to expiry",
  quoted: "Quote date",
  type: "Call or put",
  matrix: "Matrix of volatilities",
};
const roles = computed((): Role[] => [
  ...(props.preview.read.kind === "options" ? [...optionRoles, "timeOfDay" as const] : seriesRoles),
  "ignore",
]);
const width = computed(() =>
  Math.max(props.preview.columns.length, ...props.preview.rows.map(({ cells }) => cells.length)),
);
</script>

<template>
  <div class="sheet" tabindex="0" role="region" aria-label="The file's cells">
    <table>
      <thead v-if="preview.columns.length > 0">
        <tr>
          <th class="line">Line</th>
          <th v-for="{ name, type, role } in preview.columns" :key="name" :class="{ unused: role === 'ignore' }">
            <div class="name" :title="name">{{ name }}</div>
            <div class="muted type">{{ type }}</div>
            <select
              :value="role"
              :aria-label="`Role of ${name}`"
              @change="$emit('role', name, ($event.target as HTMLSelectElement).value as Role)"
            >
              <option v-for="each in roles" :key="each" :value="each">{{ LABELS[each] ?? inWords(each) }}</option>
            </select>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="({ line, part, cells }, i) in preview.rows"
          :key="line"
          :class="[part, { jump: i > 0 && line > preview.rows[i - 1].line + 1 }]"
        >
          <td class="line">{{ line }}</td>
          <td
            v-for="column in width"
            :key="column"
            :title="cells[column - 1]"
            :class="{ unused: preview.columns[column - 1]?.role === 'ignore' }"
          >
            {{ cells[column - 1] }}
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.sheet {
  overflow: auto;
  border: 1px solid var(--rule);
  border-radius: 6px;
}
table {
  border-collapse: separate;
  border-spacing: 0;
  font-size: 12px;
}
th,
td {
  padding: 2px 8px;
  max-width: 200px;
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
  text-align: left;
  border-right: 1px solid var(--rule);
}
th {
  position: sticky;
  top: 0;
  padding: 6px 8px;
  background: var(--panel);
  border-bottom: 1px solid var(--rule);
  font-weight: 600;
}
.name {
  overflow: hidden;
  text-overflow: ellipsis;
}
.type {
  font-weight: 400;
  font-size: 11px;
}
select {
  margin-top: 3px;
  width: 100%;
  min-width: 96px;
  padding: 2px;
  border: 1px solid var(--accent);
  border-radius: 4px;
  background: var(--accent-wash);
  color: inherit;
  font: inherit;
  font-weight: 400;
}
th.unused select {
  border-color: var(--rule);
  background: var(--surface);
}
.line {
  color: var(--muted);
  text-align: right;
  font-weight: 400;
}
.unused,
.skipped {
  color: var(--muted);
}
.skipped {
  font-style: italic;
  background: var(--ground);
}
.header {
  font-weight: 600;
  background: var(--accent-wash);
}
.jump td {
  border-top: 1px dashed var(--muted);
}
</style>
