<script setup lang="ts">
import { NTag } from "naive-ui";
import { computed } from "vue";
import { expiryLabel } from "../../../core/analyses/calibrate/smiles.ts";
import { kernelDefaults, kernelTitles, type KernelSpec } from "../../../core/models/surface/spec.ts";
import type { OptionsSummary } from "../../../core/datasets/summary.ts";
import FieldFrame from "../../fields/FieldFrame.vue";
import FoldedOptions from "../../fields/FoldedOptions.vue";
import { choicesOf, useForm } from "../../fields/form.ts";
import InputField from "../../fields/InputField.vue";
import ParameterFields from "../../fields/ParameterFields.vue";
import SelectField from "../../fields/SelectField.vue";
import { DYNAMICS } from "../../forms/models.ts";
import { useExclusions } from "./exclusions.ts";

const props = defineProps<{ summary: OptionsSummary }>();
const form = useForm();
const { list, restore } = useExclusions();
const smoothing = computed(() => Number(form.get("smoothing") ?? 0.5));
const kernel = computed(() => (form.get("kernel.name") ?? "brownian") as KernelSpec["name"]);
const kernelParameters = computed(() =>
  Object.entries(kernelDefaults[kernel.value]).map(([name, value]) => ({ name, placeholder: String(value) })),
);
const inYears = computed(() => typeof props.summary.firstExpiry === "number");
</script>

<template>
  <div class="pair">
    <InputField
      v-if="!inYears"
      path="valuationDate"
      label="Valuation date"
      kind="text"
      :placeholder="summary.valuationDate ?? 'YYYY-MM-DD'"
      help="When it was quoted"
    />
    <InputField
      path="spot"
      label="Spot"
      :placeholder="String(summary.spot ?? 'From the forwards')"
      help="The underlying's price"
    />
    <InputField
      v-if="summary.firstExpiry === null"
      path="expiry"
      label="Expiry"
      kind="text"
      placeholder="YYYY-MM-DD"
      help="The file gives none"
    />
  </div>
  <FieldFrame
    v-slot="{ id }"
    path="smoothing"
    :label="`Smoothing: ${smoothing}`"
    help="0 follows the quotes as closely as no arbitrage allows. Higher gives smoother densities and local volatility."
  >
    <input
      :id="id"
      type="range"
      min="0"
      max="1"
      step="0.05"
      style="accent-color: var(--accent)"
      :value="smoothing"
      @input="form.set('smoothing', ($event.target as HTMLInputElement).valueAsNumber)"
    />
  </FieldFrame>
  <SelectField
    path="map"
    label="Map"
    fallback="spline"
    :choices="choicesOf({ spline: 'Monotone spline', lagrange: 'Lagrange polynomial' })"
    help="The spline has no arbitrage. The polynomial is the paper's, and fits real chains far less well."
  />
  <div v-if="form.get('map') === 'lagrange'" class="pair">
    <InputField path="nodes" label="Nodes" placeholder="6" help="For each expiry" />
    <InputField
      path="tailProbability"
      label="Stretch to"
      placeholder="None"
      help="Tail probability of the outer nodes"
    />
  </div>
  <SelectField
    path="reprice"
    label="Reprice by Monte Carlo"
    none="No"
    :choices="DYNAMICS"
    help="Simulates the model and checks that it gives the quotes back"
  />
  <div v-if="list.length > 0" class="stack">
    <h2 class="eyebrow">Left out</h2>
    <div class="row wrap">
      <NTag v-for="({ root, expiry, strike }, i) in list" :key="i" size="small" closable @close="restore(i)">
        {{ expiryLabel({ root: root ?? null, expiry }) }}{{ strike === undefined ? "" : ` at ${strike}` }}
      </NTag>
    </div>
  </div>
  <FoldedOptions title="Underlying and rates" :paths="['underlying', 'rate', 'dividendYield', 'exercise']">
    <InputField
      path="underlying"
      label="Underlying"
      kind="text"
      placeholder="The most quoted"
      help="For a file that has several"
    />
    <div class="pair">
      <InputField path="rate" label="Rate" placeholder="From parity" help="0.04 is 4%" />
      <InputField
        path="dividendYield"
        label="Dividend yield"
        placeholder="From parity"
        help="Continuous, as a decimal"
      />
    </div>
    <SelectField
      path="exercise"
      label="Exercise style"
      fallback="auto"
      :choices="choicesOf({ auto: 'Work it out', european: 'European', american: 'American' })"
      help="Quotes with much early-exercise value are set aside"
    />
  </FoldedOptions>
  <FoldedOptions title="Kernel and simulation" :paths="['kernel', 'paths', 'seed']">
    <SelectField
      path="kernel.name"
      label="Kernel"
      fallback="brownian"
      :choices="choicesOf(kernelTitles)"
      :choose="(name) => form.set('kernel', { name })"
      help="The process X in S = g(t, X)"
    />
    <ParameterFields path="kernel.parameters" :parameters="kernelParameters" />
    <div class="pair">
      <InputField path="paths" label="Paths for repricing" placeholder="200000" help="More give a smaller error" />
      <InputField path="seed" label="Seed" placeholder="1" help="Fixes the random draws" />
    </div>
  </FoldedOptions>
</template>
