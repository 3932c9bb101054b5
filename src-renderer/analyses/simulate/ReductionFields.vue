<script setup lang="ts">
import { computed } from "vue";
import { reductionTitles } from "../../../core/engines/simulation/options/reduction.ts";
import CheckField from "../../fields/CheckField.vue";
import FoldedOptions from "../../fields/FoldedOptions.vue";
import { choicesOf, useForm } from "../../fields/form.ts";
import FormulaField from "../../fields/FormulaField.vue";
import InputField from "../../fields/InputField.vue";
import SelectField from "../../fields/SelectField.vue";
import SeveralField from "../../fields/SeveralField.vue";

const form = useForm();
const OPTIONS = choicesOf({ none: "None", ...reductionTitles });
const chosen = computed(() =>
  ([form.get("varianceReduction") ?? []].flat() as string[]).filter((method) => method !== "auto"),
);
const has = (...methods: string[]): boolean => methods.some((method) => chosen.value.includes(method));

/** The latest choice decides whether it is a list of methods. What only the old methods needed goes with them. */
function choose(values: string[]): void {
  const latest = values.at(-1);
  form.set(
    "varianceReduction",
    latest === undefined || latest === "none" ? latest : values.filter((value) => value !== "none"),
  );
  if (!has("control-typed")) form.set("control", undefined);
  if (!has("shift")) form.set("shift", undefined);
}
</script>

<template>
  <FoldedOptions
    title="Variance reduction"
    :paths="['varianceReduction', 'compareMethods', 'control', 'controlCoefficients', 'shift', 'guide']"
  >
    <SeveralField
      path="varianceReduction"
      label="Methods"
      placeholder="Let a pilot choose"
      help="Several may be combined. The result says what they gained."
      :choices="OPTIONS"
      :current="chosen"
      :choose="choose"
    />
    <template v-if="has('control-typed') || form.get('control')">
      <FormulaField path="control.formula" label="Control" help="A formula like a payoff" />
      <InputField path="control.mean" label="Its known mean" help="Not discounted" />
    </template>
    <SelectField
      v-if="chosen.some((method) => method.startsWith('control'))"
      path="controlCoefficients"
      label="Coefficients"
      fallback="regression"
      :choices="choicesOf({ regression: 'From a pilot', adaptive: 'Adaptive' })"
      help="How much of each control to subtract"
    />
    <InputField
      v-if="has('shift') || form.get('shift') !== undefined"
      path="shift"
      kind="numbers"
      label="Shift"
      help="Of each Brownian motion at the horizon, in standard deviations"
    />
    <FormulaField
      v-if="has('guided', 'control-hedge') || form.get('guide')"
      path="guide"
      label="Approximate price"
      help="In the variables and the time t"
    />
    <CheckField path="compareMethods" label="Compare methods" help="Runs each alone, and tabulates what it gains" />
  </FoldedOptions>
</template>
