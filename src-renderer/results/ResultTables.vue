<script setup lang="ts">
import { computed, ref } from "vue";
import { labelsOf } from "../../core/analyses/registry.ts";
import type { Result, Row } from "../../core/base/result.ts";
import DataGrid from "./DataGrid.vue";
import { useInTurn } from "./turns.ts";
import ChoiceBox from "../widgets/ChoiceBox.vue";

const props = defineProps<{ result: Result }>();
const labels = computed(() => labelsOf(props.result));
const tables = useInTurn(() => props.result.tables);
const chosen = ref(labels.value.quantities.firstTable ?? "");
const names = computed(() => Object.keys(tables.value ?? {}));
const name = computed(() => (names.value.includes(chosen.value) ? chosen.value : names.value[0]));
const options = computed(() => names.value.map((value) => ({ value, label: labels.value.tableTitle(value) })));
const headingOf = (column: string): string => labels.value.column(name.value, column).storedHeading;
const wordsOf = (row: Row, column: string): string => labels.value.cellText(name.value, row, column);
</script>

<template>
  <DataGrid v-if="tables && name" :title="name" :rows="tables[name]" :heading-of="headingOf" :words-of="wordsOf">
    <h2>Tables</h2>
    <ChoiceBox class="picker" label="Table" :value="name" :options="options" @update:value="chosen = $event" />
  </DataGrid>
</template>

<style scoped>
.picker {
  width: 190px;
}
</style>
