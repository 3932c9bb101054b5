<script setup lang="ts">
import { computed } from "vue";
import type { SeriesSummary } from "../../core/datasets/summary.ts";
import FoldedOptions from "../fields/FoldedOptions.vue";
import { choicesOf } from "../fields/form.ts";
import InputField from "../fields/InputField.vue";
import SelectField from "../fields/SelectField.vue";
import DateRangeFields from "./DateRangeFields.vue";
import StepFields from "./StepFields.vue";

const props = defineProps<{ summary: SeriesSummary }>();
const columns = computed(() => choicesOf(props.summary.columns.map(({ name }) => name)));
const FOLDED = ["minus", "over", "resample", "scale", "shift", "log", "dt"].map((option) => `data.${option}`);
</script>

<template>
  <SelectField
    path="data.column"
    label="Column"
    :choices="columns"
    :fallback="summary.defaultColumn"
    help="The series to analyse"
  />
  <DateRangeFields :summary="summary" />
  <slot />
  <FoldedOptions title="Transform the series" :paths="FOLDED">
    <div v-if="columns.length > 1" class="pair">
      <SelectField path="data.minus" label="Spread over" none="None" :choices="columns" help="Subtracts that column" />
      <SelectField path="data.over" label="Ratio to" none="None" :choices="columns" help="Divides by that column" />
    </div>
    <div class="pair">
      <InputField path="data.scale" label="Scale" placeholder="1" help="0.01 turns percent into decimals" />
      <InputField path="data.shift" label="Shift" placeholder="0" help="Added after scaling" />
    </div>
    <StepFields />
  </FoldedOptions>
</template>
