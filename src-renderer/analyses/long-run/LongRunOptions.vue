<script setup lang="ts">
import { stepRuleTitles, varianceTitles } from "../../../core/analyses/long-run/definition.ts";
import CheckField from "../../fields/CheckField.vue";
import FoldedOptions from "../../fields/FoldedOptions.vue";
import { choicesOf, useForm } from "../../fields/form.ts";
import FormulaField from "../../fields/FormulaField.vue";
import InputField from "../../fields/InputField.vue";
import SelectField from "../../fields/SelectField.vue";
import IntervalFields from "../../forms/IntervalFields.vue";
import ModelFields from "../../forms/ModelFields.vue";

const form = useForm();
const CONTROLS: Readonly<Record<string, unknown>> = { learnt: true, given: { speed: 1, weights: [1] } };
const control = (): string => (form.get("control") === true ? "learnt" : form.get("control") ? "given" : "None");
</script>

<template>
  <ModelFields />
  <FormulaField
    path="function"
    label="Function"
    placeholder="x"
    help="Of the variables. x > 5 gives the share of the time above 5."
  />
  <div class="pair">
    <InputField path="horizon" label="Horizon (years)" placeholder="Automatic" help="The path's length" />
    <InputField path="precision" label="Target half-width" placeholder="None" help="Gives the horizon needed" />
  </div>
  <FoldedOptions title="Scheme" :paths="['scheme', 'step', 'burnIn']">
    <SelectField
      path="scheme"
      label="Steps"
      fallback="constant"
      :choices="choicesOf(stepRuleTitles)"
      help="Decreasing steps lose their bias. Implicit ones stand a steep drift."
    />
    <div class="pair">
      <InputField path="step" label="Step (years)" placeholder="Automatic" help="The first, if they shrink" />
      <InputField path="burnIn" label="Burn-in (years)" placeholder="Automatic" help="Run but not counted" />
    </div>
  </FoldedOptions>
  <FoldedOptions title="Variance reduction" :paths="['control', 'timeChange']">
    <SelectField
      path="control"
      label="Control process"
      none="None"
      help="An Ornstein-Uhlenbeck process on the same noise, whose mean is zero"
      :choices="choicesOf({ learnt: 'Learnt from a pilot', given: 'Given' })"
      :current="control()"
      :choose="(kind) => form.set('control', CONTROLS[kind])"
    />
    <div v-if="control() === 'given'" class="pair">
      <InputField path="control.speed" label="Speed" help="Per year" />
      <InputField path="control.weights" label="Weights" kind="list" help="One for each motion" />
    </div>
    <FormulaField
      path="timeChange"
      label="Time change"
      placeholder="None"
      help="The path lingers where this is large"
    />
  </FoldedOptions>
  <FoldedOptions title="Interval" :paths="['variance', 'edgeworth', 'level', 'seed']">
    <SelectField
      path="variance"
      label="Variance estimator"
      fallback="batch-means"
      :choices="choicesOf(varianceTitles)"
      help="Batch means are far the more reliable"
    />
    <CheckField path="edgeworth" label="Edgeworth's correction" help="Allows for the start and for skewness" />
    <IntervalFields />
  </FoldedOptions>
</template>
