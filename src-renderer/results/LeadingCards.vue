<script setup lang="ts">
import { labelsOf } from "../../core/analyses/registry.ts";
import { leadingTables } from "../../core/presentation/text/figures.ts";
import type { Result } from "../../core/base/result.ts";
import PlainTable from "./PlainTable.vue";
import TableCard from "./TableCard.vue";

defineProps<{ result: Result }>();
</script>

<template>
  <TableCard
    v-for="{ name, title, ...table } in leadingTables(labelsOf(result))"
    :key="name"
    :title="title"
    :rows="result.tables[name]"
  >
    <PlainTable v-bind="table" />
  </TableCard>
</template>
