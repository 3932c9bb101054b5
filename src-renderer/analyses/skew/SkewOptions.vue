<script setup lang="ts">
import type { SeriesSummary } from "../../../core/datasets/summary.ts";
import FoldedOptions from "../../fields/FoldedOptions.vue";
import { choicesOf } from "../../fields/form.ts";
import InputField from "../../fields/InputField.vue";
import SelectField from "../../fields/SelectField.vue";
import SeriesFields from "../SeriesFields.vue";

defineProps<{ summary: SeriesSummary }>();
const METHODS = choicesOf({ likelihood: "Exact likelihood", occupation: "Occupation time", contrast: "Contrast" });
</script>

<template>
  <SeriesFields :summary="summary">
    <InputField
      path="threshold"
      label="Threshold"
      placeholder="Search for it"
      help="The level that the series may treat as a partial barrier"
    />
    <div class="pair">
      <InputField path="lower" label="Lower wall" placeholder="Least value" />
      <InputField path="upper" label="Upper wall" placeholder="Greatest value" />
    </div>
  </SeriesFields>
  <FoldedOptions title="Expert options" :paths="['method', 'sigma', 'replicates', 'level', 'seed']">
    <SelectField
      path="method"
      label="Estimator"
      :choices="METHODS"
      fallback="likelihood"
      help="The likelihood is far more precise than the other two"
    />
    <div class="pair">
      <InputField path="sigma" label="Volatility" placeholder="Estimate it" />
      <InputField path="replicates" label="Bootstrap series" placeholder="199" />
      <InputField path="level" label="Confidence level" placeholder="0.95" />
      <InputField path="seed" label="Seed" placeholder="1" />
    </div>
  </FoldedOptions>
</template>
