<script setup lang="ts">
import { computed } from "vue";
import type { SeriesSummary } from "../../../core/datasets/summary.ts";
import {
  correctionTitles,
  errorTitles,
  intervalTitles,
  methodTitles,
} from "../../../core/engines/inference/fit/options.ts";
import { diffusions } from "../../../core/models/catalogue.ts";
import CheckField from "../../fields/CheckField.vue";
import FoldedOptions from "../../fields/FoldedOptions.vue";
import { choicesOf, useForm } from "../../fields/form.ts";
import FormulaField from "../../fields/FormulaField.vue";
import InputField from "../../fields/InputField.vue";
import SelectField from "../../fields/SelectField.vue";
import IntervalFields from "../../forms/IntervalFields.vue";
import SeriesFields from "../../forms/SeriesFields.vue";
import { freeNames } from "../../forms/models.ts";
import { chooseModel } from "./choose-model.ts";
import ConstraintFields from "./ConstraintFields.vue";

defineProps<{ summary: SeriesSummary }>();
const form = useForm();
const MODELS = [
  ...diffusions.map(({ name, title }) => ({ value: name, label: title })),
  { value: "typed", label: "Typed equation" },
];
const DOMAINS = { real: "", positive: " For positive values.", unit: "" };
const model = computed(() => diffusions.find(({ name }) => name === (form.get("model") ?? "ou")));
const parameters = computed(
  () =>
    model.value?.parameters.map(({ name }) => name) ??
    freeNames([form.get("model.drift"), form.get("model.diffusion")], ["x"]),
);
</script>

<template>
  <SeriesFields :summary="summary">
    <SelectField
      path="model"
      label="Model"
      :choices="MODELS"
      :current="model?.name ?? 'typed'"
      :choose="(name) => chooseModel(form, name)"
      :help="model && model.use + DOMAINS[model.domain]"
    />
    <template v-if="!model">
      <FormulaField path="model.drift" label="Drift" help="In x and the time t" />
      <FormulaField
        path="model.diffusion"
        label="Diffusion"
        help="In x and the time t. Any other name is a parameter to estimate."
      />
    </template>
    <CheckField path="compare" label="Compare all" help="Fits every model that suits the series, and ranks them" />
    <ConstraintFields :parameters="parameters" />
    <FoldedOptions
      title="Likelihood and intervals"
      :paths="['method', 'errors', 'interval', 'correction', 'replicates', 'level', 'seed']"
    >
      <SelectField
        path="method"
        label="Likelihood"
        none="The most accurate"
        :choices="choicesOf(methodTitles)"
        help="Exact where the law is known"
      />
      <SelectField
        path="errors"
        label="Standard errors"
        fallback="hessian"
        :choices="choicesOf(errorTitles)"
        help="The sandwich stands up to fat tails"
      />
      <SelectField
        path="interval"
        label="Intervals"
        fallback="auto"
        :choices="choicesOf(intervalTitles)"
        help="Wald's run narrow when mean reversion is weak"
      />
      <SelectField
        path="correction"
        label="Bias correction"
        none="Jackknife, if the drift reverts"
        :choices="choicesOf(correctionTitles)"
        help="The speed runs high in short series"
      />
      <IntervalFields :replicates="399" />
    </FoldedOptions>
    <FoldedOptions title="Forecast, kernel and windows" :paths="['forecast', 'bandwidth', 'window', 'explore']">
      <CheckField path="explore" label="Compute them" by-default help="Without them a long series refits faster" />
      <div class="pair">
        <InputField path="forecast.horizon" label="Horizon (years)" placeholder="Up to 1" help="How far to forecast" />
        <InputField path="forecast.holdout" label="Share held out" placeholder="0.1" help="To check the forecast" />
        <InputField
          path="bandwidth"
          label="Kernel bandwidth"
          placeholder="Cross-validated"
          help="In the series' units"
        />
        <InputField path="window" label="Window (rows)" placeholder="An eighth" help="For rolling estimates" />
      </div>
      <CheckField
        path="forecast.parameterUncertainty"
        label="Forecast with parameter uncertainty"
        by-default
        help="Widens the fan by the error of the fit"
      />
    </FoldedOptions>
  </SeriesFields>
</template>
