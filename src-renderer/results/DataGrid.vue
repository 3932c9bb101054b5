<script setup lang="ts">
import { NInput } from "naive-ui";
import { computed, ref, shallowRef, watch } from "vue";
import type { Cell, Row } from "../../core/base/result.ts";
import { cellIn, columnsIn } from "../../core/presentation/text/table-text.ts";
import { countOf, formatNumber } from "../../core/base/text.ts";
import { evenSample } from "../../core/numerics/math/statistics.ts";
import { compareCells, rowFilter } from "./row-filter.ts";
import TableMenu from "./TableMenu.vue";

/** A table of any length, which sorts and filters. Only the rows in view are in the page. */
const props = defineProps<{
  title: string;
  rows: readonly Row[];
  headingOf?: (column: string) => string;
  /** The text of a cell that holds a name. */
  wordsOf?: (row: Row, column: string) => string;
}>();
const [ROW_HEIGHT, ROWS_DRAWN, ROWS_MEASURED] = [26, 24, 200];
const [query, scrolled] = [ref(""), ref(0)];
const order = shallowRef<{ column: string; sign: number }>();
watch(
  () => props.title,
  () => ([query.value, order.value] = ["", undefined]),
);

function shownIn(row: Row, column: string): Cell {
  const cell = cellIn(row, column);
  return typeof cell === "string" ? (props.wordsOf?.(row, column) ?? cell) : cell;
}

function textOf(cell: Cell): string {
  return typeof cell === "string" ? cell : typeof cell === "boolean" ? (cell ? "yes" : "no") : formatNumber(cell, 7);
}

const names = computed(() => columnsIn(props.rows.slice(0, ROWS_MEASURED)));
const columns = computed(() => {
  const measured = evenSample(props.rows, ROWS_MEASURED);
  return names.value.map((name) => {
    const [heading, cells] = [props.headingOf?.(name) ?? name, measured.map((row) => shownIn(row, name))];
    const letters = Math.max(heading.length + 2, ...cells.map((cell) => textOf(cell).length));
    const isText = cells.some((cell) => typeof cell === "string");
    return { name, heading, isText, width: Math.min(420, 8 * letters + 26) };
  });
});
const sortedRows = computed(() => {
  if (!order.value) return props.rows;
  const { column, sign } = order.value;
  const cells = props.rows.map((row) => shownIn(row, column));
  const compare = (a: number, b: number): number =>
    (cells[a] === null || cells[b] === null ? 1 : sign) * compareCells(cells[a], cells[b]);
  return Array.from(cells.keys())
    .sort(compare)
    .map((i) => props.rows[i]);
});
const kept = computed(() => {
  if (query.value.trim() === "") return sortedRows.value;
  const [matches, texts] = [rowFilter(query.value, columns.value), columns.value.filter(({ isText }) => isText)];
  return sortedRows.value.filter((row) =>
    matches({ ...row, ...Object.fromEntries(texts.map(({ name }) => [name, shownIn(row, name)])) }),
  );
});
const first = computed(() =>
  Math.max(0, Math.min(Math.floor(scrolled.value / ROW_HEIGHT) - 5, kept.value.length - ROWS_DRAWN)),
);

function sortBy(column: string): void {
  const sign = order.value?.column === column ? order.value.sign : 0;
  order.value = sign < 0 ? undefined : { column, sign: sign === 0 ? 1 : -1 };
}

function sortingOf(column: string): "ascending" | "descending" | undefined {
  return order.value?.column !== column ? undefined : order.value.sign > 0 ? "ascending" : "descending";
}
</script>

<template>
  <section class="card stack" aria-label="Tables">
    <div class="row wrap">
      <slot
        ><h2>{{ title }}</h2></slot
      >
      <span class="grow muted" role="status"
        >{{ kept.length < rows.length ? `${formatNumber(kept.length)} of ` : ""
        }}{{ countOf(rows.length, "row") }}</span
      >
      <NInput
        v-model:value="query"
        class="filter"
        size="small"
        placeholder="Filter: text, or name > 5"
        :input-props="{ 'aria-label': 'Filter the rows' }"
      />
      <TableMenu :title="title" :rows="kept" />
    </div>
    <div
      :key="title"
      class="window"
      tabindex="0"
      @vue:mounted="scrolled = 0"
      @scroll.passive="scrolled = ($event.target as HTMLElement).scrollTop"
    >
      <table
        :aria-rowcount="kept.length + 1"
        :style="{ minWidth: `${columns.reduce((total, { width }) => total + width, 0)}px` }"
      >
        <thead>
          <tr>
            <th
              v-for="{ name, heading, isText, width } in columns"
              :key="name"
              :class="{ number: !isText }"
              :style="{ width: `${width}px` }"
              :aria-sort="sortingOf(name)"
            >
              <button class="bare clipped" :title="`Sort by ${heading}`" @click="sortBy(name)">{{ heading }}</button>
            </th>
          </tr>
        </thead>
        <tbody>
          <tr aria-hidden="true" :style="{ height: `${first * ROW_HEIGHT}px` }" />
          <tr
            v-for="(row, i) in kept.slice(first, first + ROWS_DRAWN)"
            :key="i"
            :aria-rowindex="first + i + 2"
            :style="{ height: `${ROW_HEIGHT}px` }"
          >
            <td
              v-for="{ name, isText } in columns"
              :key="name"
              class="clipped"
              :class="{ number: !isText }"
              :title="isText ? textOf(shownIn(row, name)) : undefined"
            >
              {{ textOf(shownIn(row, name)) }}
            </td>
          </tr>
          <tr
            aria-hidden="true"
            :style="{ height: `${Math.max(0, kept.length - first - ROWS_DRAWN) * ROW_HEIGHT}px` }"
          />
        </tbody>
      </table>
    </div>
  </section>
</template>

<style scoped>
.filter {
  width: 200px;
}
.window {
  max-height: 340px;
  overflow: auto;
  overflow-anchor: none;
}
table {
  width: 100%;
  table-layout: fixed;
  border-spacing: 0;
  font-size: 12.5px;
}
th,
td {
  padding: 0 10px;
  border-bottom: 1px solid var(--rule);
  text-align: left;
}
th {
  position: sticky;
  top: 0;
  height: 28px;
  background: var(--panel);
  color: var(--muted);
  font-weight: 540;
}
th button {
  display: block;
  width: 100%;
  text-align: inherit;
}
[aria-sort="ascending"] button::after {
  content: " ↑";
}
[aria-sort="descending"] button::after {
  content: " ↓";
}
.number {
  text-align: right;
}
tbody tr:hover {
  background: var(--panel);
}
</style>
