<script setup lang="ts">
import { exerciseMethodTitles } from "../../../core/engines/simulation/options/backward.ts";
import CheckField from "../../fields/CheckField.vue";
import FoldedOptions from "../../fields/FoldedOptions.vue";
import { choicesOf, useForm } from "../../fields/form.ts";
import FormulaField from "../../fields/FormulaField.vue";
import InputField from "../../fields/InputField.vue";
import SelectField from "../../fields/SelectField.vue";

const form = useForm();
const DRIVERS: Readonly<Record<string, object>> = {
  rates: { lending: 0.04, borrowing: 0.06 },
  typed: { formula: "-rate * y" },
};
const driverKind = (): string | undefined =>
  form.get("driver") === undefined
    ? undefined
    : (form.get("driver.lending") ?? form.get("driver.borrowing")) === undefined
      ? "typed"
      : "rates";
</script>

<template>
  <FoldedOptions title="Early exercise" :paths="['exercise']">
    <CheckField
      path="exercise"
      label="May be exercised early"
      :ticked="{ dates: Number(form.get('steps') ?? 1) > 1 ? form.get('steps') : 10, today: true }"
      help="Valued between a lower and an upper bound"
    />
    <template v-if="form.get('exercise')">
      <InputField path="exercise.dates" label="Exercise dates" help="Evenly spaced after the start" />
      <CheckField path="exercise.today" label="Today too" help="The price is then at least today's payoff" />
      <SelectField
        path="exercise.method"
        label="Method"
        fallback="least-squares"
        :choices="choicesOf(exerciseMethodTitles)"
        help="How the value of waiting is estimated"
      />
      <CheckField path="exercise.upperBound" label="Find an upper bound" by-default help="Slow with many dates" />
    </template>
  </FoldedOptions>
  <FoldedOptions title="Backward equation" :paths="['driver']">
    <SelectField
      path="driver"
      label="Driver"
      none="None"
      :choices="choicesOf({ rates: 'Lending and borrowing rates', typed: 'Typed' })"
      :current="driverKind() ?? 'None'"
      :choose="(kind) => form.set('driver', DRIVERS[kind])"
      help="Values and hedges under a nonlinear rule"
    />
    <div v-if="driverKind() === 'rates'" class="pair">
      <InputField path="driver.lending" label="Lending rate" help="Earned on cash" />
      <InputField path="driver.borrowing" label="Borrowing rate" help="Paid on debt" />
    </div>
    <FormulaField
      v-else-if="driverKind()"
      path="driver.formula"
      label="f"
      help="In −dY = f dt − Z dW, as a formula in x, t, y and z"
    />
  </FoldedOptions>
</template>
