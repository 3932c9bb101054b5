<script setup lang="ts">
import { computed, ref } from "vue";
import type { SeriesSummary } from "../../../core/datasets/summary.ts";
import { driftTitles, estimatorTitles, volatilityTitles } from "../../../core/analyses/skew/definition.ts";
import CheckField from "../../fields/CheckField.vue";
import FoldedOptions from "../../fields/FoldedOptions.vue";
import { choicesOf, useForm } from "../../fields/form.ts";
import FormulaField from "../../fields/FormulaField.vue";
import InputField from "../../fields/InputField.vue";
import SelectField from "../../fields/SelectField.vue";
import IntervalFields from "../../forms/IntervalFields.vue";
import SeriesFields from "../../forms/SeriesFields.vue";

defineProps<{ summary: SeriesSummary }>();
const form = useForm();
const VOLATILITIES = choicesOf({ ...volatilityTitles, typed: "A formula in the level" });
const hasWalls = computed(() => form.get("walls") !== false);
// A formula's field stays while it is being retyped, when the spec has none.
const volatility = ref(
  form.get("diffusion") === undefined ? ((form.get("volatility") as string | undefined) ?? "constant") : "typed",
);

function chooseVolatility(chosen: string): void {
  if (chosen === volatility.value) return;
  volatility.value = chosen;
  form.set("volatility", chosen === "two-sided" ? chosen : undefined);
  form.set("diffusion", chosen === "typed" ? "sigma * sqrt(x)" : undefined);
  form.set("sigma", undefined);
}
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
      <InputField
        path="lower"
        label="Lower wall"
        :placeholder="hasWalls ? 'Least value' : 'None'"
        help="It reflects there"
      />
      <InputField
        path="upper"
        label="Upper wall"
        :placeholder="hasWalls ? 'Greatest value' : 'None'"
        help="It reflects there"
      />
    </div>
    <CheckField
      path="walls"
      label="Walls at the extremes"
      by-default
      help="Turn off for a series with no band, such as a stock index"
    />
    <SelectField
      path="volatility"
      label="Volatility"
      :choices="VOLATILITIES"
      :current="volatility"
      :choose="chooseVolatility"
      help="Whether it changes with the level"
    />
    <FormulaField
      v-if="volatility === 'typed'"
      path="diffusion"
      label="Formula"
      help="In the level x. Any other name is estimated."
    />
    <InputField
      v-if="volatility === 'constant'"
      path="sigma"
      label="Its value (per √year)"
      placeholder="Estimate it"
      help="Give it if it is known"
    />
    <SelectField
      path="drift"
      label="Drift"
      fallback="none"
      :choices="choicesOf(driftTitles)"
      help="A pull besides the skew"
    />
  </SeriesFields>
  <FoldedOptions title="Expert options" :paths="['method', 'replicates', 'level', 'seed', 'explore']">
    <SelectField
      path="method"
      label="Estimator"
      :choices="choicesOf(estimatorTitles)"
      fallback="likelihood"
      help="The likelihood is far more precise than the other two"
    />
    <IntervalFields :replicates="199" />
    <CheckField
      path="explore"
      label="Estimates against time"
      by-default
      help="Shows whether the fit holds throughout"
    />
  </FoldedOptions>
</template>
