<script setup lang="ts">
import { computed } from "vue";
import { periods } from "../../core/datasets/selection.ts";
import type { SeriesSummary } from "../../core/datasets/summary.ts";
import CheckField from "../fields/CheckField.vue";
import FoldedOptions from "../fields/FoldedOptions.vue";
import { choicesOf } from "../fields/form.ts";
import InputField from "../fields/InputField.vue";
import SelectField from "../fields/SelectField.vue";

const props = defineProps<{ summary: SeriesSummary }>();
const columns = computed(() => choicesOf(props.summary.columns.map(({ name }) => name)));
const FOLDED = ["minus", "over", "resample", "scale", "shift", "log", "dt"].map((option) => `data.${option}`);
</script>

<template>
  <SelectField path="data.column" label="Column" :choices="columns" :fallback="summary.defaultColumn" />
  <div class="pair">
    <InputField path="data.from" label="From" kind="text" :placeholder="String(summary.first ?? 'first row')" />
    <InputField path="data.to" label="To" kind="text" :placeholder="String(summary.last ?? 'last row')" />
  </div>
  <slot />
  <FoldedOptions title="Transform the series" :paths="FOLDED">
    <div v-if="columns.length > 1" class="pair">
      <SelectField path="data.minus" label="Spread over" none="None" :choices="columns" />
      <SelectField path="data.over" label="Ratio to" none="None" :choices="columns" />
    </div>
    <div class="pair">
      <InputField path="data.scale" label="Scale" placeholder="1" help="0.01 turns percent into decimals" />
      <InputField path="data.shift" label="Shift" placeholder="0" help="Added after scaling" />
    </div>
    <CheckField path="data.log" label="Take logarithms" />
    <SelectField
      path="data.resample"
      label="Resample by"
      none="None"
      :choices="choicesOf(periods)"
      help="Keeps the last observation of each period"
    />
    <InputField
      path="data.dt"
      label="Step (years)"
      placeholder="From the dates"
      help="Such as 1/252. It forces equal steps."
    />
  </FoldedOptions>
</template>
