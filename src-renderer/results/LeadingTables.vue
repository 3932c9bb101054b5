<script setup lang="ts">
import type { Result } from "../../core/base/result.ts";
import LeadingCards from "./LeadingCards.vue";
import ResultCharts from "./ResultCharts.vue";

defineProps<{ result: Result }>();
</script>

<template>
  <ResultCharts :result="result" />
  <LeadingCards :result="result" />
</template>
