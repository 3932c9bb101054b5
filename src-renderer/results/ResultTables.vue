<script setup lang="ts">
import { NButton, NDataTable, NSelect, type DataTableColumns } from "naive-ui";
import { computed, ref } from "vue";
import { labelOf } from "../../core/analyses/presentation.ts";
import type { Cell, Result, Row } from "../../core/analyses/result.ts";
import { countOf, formatNumber } from "../../core/text.ts";
import { download } from "../api.ts";

const props = defineProps<{ result: Result; run: number }>();
const chosen = ref("");
const names = computed(() => Object.keys(props.result.tables));
const name = computed(() => (names.value.includes(chosen.value) ? chosen.value : names.value[0]));
const rows = computed(() => props.result.tables[name.value].map((row, key) => ({ key, row })));
const options = computed(() =>
  names.value.map((value) => ({
    value,
    label: `${labelOf(value)} (${countOf(props.result.tables[value].length, "row")})`,
  })),
);

function cellText(cell: Cell): string {
  return typeof cell === "string" ? cell : typeof cell === "boolean" ? (cell ? "yes" : "no") : formatNumber(cell, 7);
}

function compare(a: Cell, b: Cell): number {
  return a === b ? 0 : a === null || (b !== null && a < b) ? -1 : 1;
}

const columns = computed((): DataTableColumns<{ row: Row }> =>
  Object.entries(rows.value.at(0)?.row ?? {}).map(([key, first]) => ({
    ...{
      key,
      title: key,
      align: typeof first === "string" ? "left" : "right",
      width: key === "reason" ? 290 : Math.max(112, 8 * key.length + 48),
    },
    render: ({ row }) => cellText(row[key]),
    sorter: (a, b) => compare(a.row[key], b.row[key]),
  })),
);
const width = computed(() => columns.value.reduce((total, column) => total + Number(column.width), 0));
</script>

<template>
  <section class="card stack" aria-label="Tables">
    <div class="row">
      <h3 class="grow">Tables</h3>
      <NSelect
        class="picker"
        size="small"
        filterable
        :input-props="{ 'aria-label': 'Table' }"
        :value="name"
        :options="options"
        @update:value="chosen = $event"
      />
      <NButton size="small" @click="download(run, 'csv', name)">Save as CSV</NButton>
    </div>
    <NDataTable
      :key="name"
      size="small"
      virtual-scroll
      :bordered="false"
      :max-height="300"
      :min-row-height="34"
      :scroll-x="width"
      :columns="columns"
      :data="rows"
    />
  </section>
</template>

<style scoped>
.picker {
  width: 240px;
}
</style>
