<script setup lang="ts">
import { computed } from "vue";
import type { SeriesSummary } from "../../../core/datasets/summary.ts";
import { catalogue } from "../../../core/models/catalogue.ts";
import FoldedOptions from "../../fields/FoldedOptions.vue";
import { choicesOf, useForm } from "../../fields/form.ts";
import InputField from "../../fields/InputField.vue";
import SelectField from "../../fields/SelectField.vue";
import SeriesFields from "../SeriesFields.vue";

defineProps<{ summary: SeriesSummary }>();
const form = useForm();
const models = catalogue.map(({ name, title }) => ({ value: name, label: title }));
const use = computed(() => catalogue.find(({ name }) => name === (form.get("model") ?? "ou"))?.use);
</script>

<template>
  <SeriesFields :summary="summary">
    <SelectField path="model" label="Model" :choices="models" fallback="ou" :help="use" />
  </SeriesFields>
  <FoldedOptions title="Expert options" :paths="['method', 'level']">
    <SelectField
      path="method"
      label="Likelihood"
      none="The most accurate"
      :choices="choicesOf({ exact: 'Exact', euler: 'Euler' })"
    />
    <InputField path="level" label="Confidence level" placeholder="0.95" />
  </FoldedOptions>
</template>
