<script setup lang="ts">
import type { SeriesSummary } from "../../../core/datasets/summary.ts";
import { basisTitles, samplerTitles } from "../../../core/analyses/sample/definition.ts";
import CheckField from "../../fields/CheckField.vue";
import FoldedOptions from "../../fields/FoldedOptions.vue";
import { choicesOf, useForm } from "../../fields/form.ts";
import FormulaField from "../../fields/FormulaField.vue";
import InputField from "../../fields/InputField.vue";
import SelectField from "../../fields/SelectField.vue";
import IntervalFields from "../../forms/IntervalFields.vue";
import SeriesFields from "../../forms/SeriesFields.vue";
import LawFields from "./LawFields.vue";

defineProps<{ summary?: SeriesSummary }>();
const form = useForm();
const uses = (...methods: string[]): boolean => methods.includes(form.get("method") as string);
</script>

<template>
  <LawFields path="law" label="Law" help="What to draw from" :has-data="summary !== undefined" />
  <SeriesFields v-if="summary" :summary="summary" />
  <FormulaField path="function" label="Function" placeholder="x" help="In x. Its mean is estimated." />
  <SelectField
    path="method"
    label="Method"
    fallback="inversion"
    :choices="choicesOf(samplerTitles)"
    help="Inversion suits any law. Collocation is far quicker on a costly one."
  />
  <div v-if="uses('collocation')" class="pair">
    <InputField path="nodes" label="Nodes" placeholder="5" help="Exact quantiles used" />
    <InputField path="tailProbability" label="Stretch to" placeholder="None" help="The outer nodes' tail" />
    <SelectField path="basis" label="Basis" fallback="normal" :choices="choicesOf(basisTitles)" help="The cheap law" />
  </div>
  <div v-if="uses('importance', 'rejection', 'recycled') || form.get('proposal')" class="card stack inset">
    <LawFields
      path="proposal"
      label="Proposal"
      help="What is drawn in the law's place"
      :none="uses('importance') ? 'Choose one' : 'Cauchy'"
      :has-data="summary !== undefined"
    />
  </div>
  <div class="pair">
    <InputField path="draws" label="Draws" placeholder="100000" help="How many to make" />
    <InputField path="quantile" label="Quantile" placeholder="None" help="Such as 0.99" />
  </div>
  <CheckField path="compare" label="Compare methods" help="Each with its error and its time" />
  <CheckField path="sequences" label="Show low-discrepancy sequences" help="Beside random and congruential points" />
  <FoldedOptions title="Export and interval" :paths="['keptDraws', 'level', 'seed']">
    <InputField
      path="keptDraws"
      label="Draws to keep"
      placeholder="1000"
      help="For the table Draws, which can be saved"
    />
    <IntervalFields />
  </FoldedOptions>
</template>
