<script setup lang="ts">
import { computed } from "vue";
import { greekMethodTitles } from "../../../core/engines/simulation/options/greeks.ts";
import { barrierTitles, schemeNames, type SimulateSpec } from "../../../core/engines/simulation/options/spec.ts";
import { sweepable } from "../../../core/engines/simulation/options/sweep.ts";
import CheckField from "../../fields/CheckField.vue";
import FoldedOptions from "../../fields/FoldedOptions.vue";
import { choicesOf, useForm } from "../../fields/form.ts";
import FormulaField from "../../fields/FormulaField.vue";
import InputField from "../../fields/InputField.vue";
import SelectField from "../../fields/SelectField.vue";
import SeveralField from "../../fields/SeveralField.vue";
import IntervalFields from "../../forms/IntervalFields.vue";
import BackwardFields from "./BackwardFields.vue";
import ModelFields from "../../forms/ModelFields.vue";
import { variablesOf } from "../../forms/models.ts";
import NamedValues from "../../fields/NamedValues.vue";
import ReductionFields from "./ReductionFields.vue";

const form = useForm();
const spec = computed(
  () =>
    ({
      model: form.get("model") ?? {},
      parameters: form.get("parameters") ?? {},
      barrier: form.get("barrier"),
    }) as SimulateSpec,
);
const known = computed(() => [
  ...variablesOf(spec.value.model),
  ...Object.keys(spec.value.model.parameters ?? {}),
  "T",
  "x0",
  "rate",
]);
const isCalibrated = computed(() => spec.value.model.surface !== undefined);
const BARRIERS = choicesOf(barrierTitles);

function chooseBarrier(type: string): void {
  const { x0, surface } = spec.value.model;
  const level = Number(((surface?.spot ?? [x0 ?? 100].flat()[0]) * (type.startsWith("up") ? 1.3 : 0.7)).toPrecision(3));
  const keepsSide = spec.value.barrier?.type[0] === type[0];
  form.set(
    "barrier",
    type === "" ? undefined : { ...spec.value.barrier, type, level: keepsSide ? spec.value.barrier?.level : level },
  );
}

function chooseSweep(parameter: string): void {
  const places = [
    `parameters.${parameter}`,
    `model.parameters.${parameter}`,
    `model.${parameter}`,
    `${parameter}.level`,
    parameter,
  ];
  const centre = places.map((path) => form.get(path)).find((value) => typeof value === "number") || 0.05;
  const [from, to] = [0.7, 1.3].map((factor) => Number((factor * centre).toPrecision(3)));
  form.set("sweep", parameter === "" ? undefined : { parameter, from, to });
}
</script>

<template>
  <ModelFields />
  <FormulaField
    path="payoff"
    label="Payoff"
    help="x is the final value. Also average(x), maximum(x), integral(x), at(x, time) and more. New names become parameters."
  />
  <NamedValues path="parameters" :formulas="['payoff', 'barrier.on']" :known="known" />
  <div class="pair">
    <InputField path="horizon" label="Horizon (years)" placeholder="1" help="When it is paid" />
    <InputField path="steps" label="Observation dates" placeholder="1" help="Evenly spaced" />
    <InputField
      v-if="!isCalibrated || form.get('rate')"
      path="rate"
      label="Discount rate"
      placeholder="0"
      help="0.05 is 5%"
    />
    <InputField
      path="paths"
      label="Paths"
      :placeholder="form.get('targetError') ? 'Up to 1e8' : '100000'"
      help="More give a smaller error"
    />
  </div>
  <CheckField
    v-if="!isCalibrated"
    path="riskNeutral"
    label="Risk-neutral"
    help="Replaces the drift by the rate less the yield, which makes the result a price"
  />
  <InputField
    v-if="form.get('riskNeutral') || form.get('dividendYield')"
    path="dividendYield"
    label="Dividend yield"
    placeholder="0"
    help="Continuous, as a decimal"
  />
  <FoldedOptions title="Barrier" :paths="['barrier']">
    <SelectField
      path="barrier.type"
      label="Kind"
      none="None"
      :choices="BARRIERS"
      :choose="chooseBarrier"
      help="Knocks the payoff in or out"
    />
    <template v-if="spec.barrier">
      <div class="pair">
        <InputField path="barrier.level" label="Level" help="Of the barrier" />
        <InputField path="barrier.rebate" label="Rebate" placeholder="0" help="Paid in its place" />
      </div>
      <SelectField
        path="barrier.monitoring"
        label="Watched"
        fallback="continuous"
        :choices="choicesOf({ continuous: 'Continuously', dates: 'On the dates only' })"
        help="Continuous watching sees crossings between dates"
      />
      <FormulaField path="barrier.on" label="On" placeholder="x" help="What is compared with the level" />
    </template>
  </FoldedOptions>
  <FoldedOptions title="Sweep" :paths="['sweep']">
    <SelectField
      path="sweep.parameter"
      label="Vary"
      none="Nothing"
      :choices="choicesOf(sweepable(spec))"
      :choose="chooseSweep"
      help="Draws a curve, on common random numbers"
    />
    <div v-if="form.get('sweep')" class="pair">
      <InputField path="sweep.from" label="From" help="The least value" />
      <InputField path="sweep.to" label="To" help="The greatest value" />
      <InputField path="sweep.points" label="Points" placeholder="21" help="On the curve" />
    </div>
  </FoldedOptions>
  <BackwardFields />
  <FoldedOptions title="Greeks" :paths="['greeks', 'greekMethod']">
    <SeveralField
      path="greeks"
      label="Greeks"
      placeholder="None"
      :choices="
        choicesOf([...(isCalibrated ? [] : ['delta', 'gamma', 'vega']), ...sweepable(spec).map((name) => `d/${name}`)])
      "
      help="Sensitivities, each with its standard error"
    />
    <SelectField
      path="greekMethod"
      label="Method"
      fallback="auto"
      :choices="choicesOf(greekMethodTitles)"
      help="The default suits the smoothness of the payoff"
    />
  </FoldedOptions>
  <ReductionFields />
  <FoldedOptions
    title="Accuracy"
    :paths="[
      'targetError',
      'scheme',
      'substeps',
      'multilevel',
      'integration',
      'biasCheck',
      'extrapolate',
      'keptPaths',
      'level',
      'seed',
    ]"
  >
    <InputField
      path="targetError"
      label="Target standard error"
      placeholder="None"
      help="Stops as soon as it is reached"
    />
    <SelectField
      path="scheme"
      label="Scheme"
      fallback="auto"
      :choices="choicesOf(schemeNames)"
      help="Exact where the model allows"
    />
    <div class="pair">
      <InputField path="substeps" label="Substeps" placeholder="Automatic" help="Between dates" />
      <SelectField
        path="integration"
        label="Time integrals"
        fallback="trapezoid"
        :choices="choicesOf({ trapezoid: 'Trapezoid', bridge: 'Bridge' })"
        help="Between steps"
      />
    </div>
    <InputField
      path="multilevel"
      label="Multilevel: levels"
      placeholder="Automatic"
      help="With a target error. 1 turns it off."
    />
    <CheckField path="biasCheck" label="Measure the bias on every path" help="A pilot always measures it on a few" />
    <CheckField
      path="extrapolate"
      label="Richardson-Romberg"
      help="Cancels the first-order bias of Euler and Milstein"
    />
    <InputField path="keptPaths" label="Paths to keep" placeholder="8" help="For the table Paths" />
    <IntervalFields />
  </FoldedOptions>
</template>
