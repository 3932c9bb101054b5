<script setup lang="ts">
import type { SeriesSummary } from "../../core/datasets/summary.ts";
import InputField from "../fields/InputField.vue";

defineProps<{ summary: SeriesSummary }>();
</script>

<template>
  <div class="pair">
    <InputField
      path="data.from"
      label="From"
      kind="text"
      :placeholder="String(summary.first ?? 'first row').slice(0, 10)"
      help="The first date kept"
    />
    <InputField
      path="data.to"
      label="To"
      kind="text"
      :placeholder="String(summary.last ?? 'last row').slice(0, 10)"
      help="The last date kept"
    />
  </div>
</template>
