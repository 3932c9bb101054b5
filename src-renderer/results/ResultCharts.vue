<script setup lang="ts">
import { computed } from "vue";
import type { Result } from "../../core/base/result.ts";
import { chartsOf } from "../../core/analyses/registry.ts";
import { useChartTheme } from "../state/theme.ts";
import ChartDeck from "./ChartDeck.vue";
import ChecksCard from "./ChecksCard.vue";
import type { Drag } from "./drag.ts";

const props = defineProps<{ result: Result; drags?: Readonly<Record<string, Drag>> }>();
const theme = useChartTheme();
const charts = computed(() => chartsOf(props.result, theme.value));
</script>

<template>
  <ChartDeck :charts="charts" :drags="drags">
    <template v-for="(_, name) in $slots" #[name]><slot :name="name" /></template>
    <template #after-first><ChecksCard v-if="result.checks" :result="result" /></template>
  </ChartDeck>
</template>
