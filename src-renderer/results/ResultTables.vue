<script setup lang="ts">
import { computed, ref } from "vue";
import { labelOf } from "../../core/presentation/text/figures.ts";
import type { Result } from "../../core/base/result.ts";
import DataGrid from "./DataGrid.vue";
import { useInTurn } from "./turns.ts";
import ChoiceBox from "../widgets/ChoiceBox.vue";

const props = defineProps<{ result: Result }>();
const tables = useInTurn(() => props.result.tables);
const chosen = ref("quotes");
const names = computed(() => Object.keys(tables.value ?? {}));
const name = computed(() => (names.value.includes(chosen.value) ? chosen.value : names.value[0]));
const options = computed(() => names.value.map((value) => ({ value, label: labelOf(value) })));
</script>

<template>
  <DataGrid v-if="tables && name" :title="name" :rows="tables[name]">
    <h2>Tables</h2>
    <ChoiceBox class="picker" label="Table" :value="name" :options="options" @update:value="chosen = $event" />
  </DataGrid>
</template>

<style scoped>
.picker {
  width: 190px;
}
</style>
