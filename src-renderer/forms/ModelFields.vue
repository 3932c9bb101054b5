<script setup lang="ts">
import { NButton } from "naive-ui";
import { computed, reactive } from "vue";
import type { ModelSpec } from "../../core/engines/simulation/options/model.ts";
import { api } from "../state/api.ts";
import { useForm } from "../fields/form.ts";
import InputField from "../fields/InputField.vue";
import ParameterFields from "../fields/ParameterFields.vue";
import SelectField from "../fields/SelectField.vue";
import { useWorkbench } from "../state/store.ts";
import EquationFields from "./EquationFields.vue";
import { DYNAMICS, EQUATIONS, exampleModel, kindOf, namedModels, variablesOf } from "./models.ts";

const form = useForm();
const workbench = useWorkbench();
const model = computed(() => (form.get("model") ?? {}) as ModelSpec);
const kind = computed(() => kindOf(model.value));
const variables = computed(() => variablesOf(model.value));
const opened = reactive<Partial<Record<number, boolean>>>({});
const BASKET = [
  { name: "mu", meaning: "Drifts, or one for all" },
  { name: "sigma", meaning: "Volatilities, or one for all" },
];

const choices = computed(() => {
  const { analyses = [], datasets = [] } = workbench.workspace ?? {};
  const fitted = analyses.flatMap(({ name, spec, lastRun, datasetId }) => {
    const source = datasets.find(({ id }) => id === datasetId)?.name;
    return lastRun && ["estimate", "skew", "calibrate", "joint"].includes(spec.analysis)
      ? [{ value: `run ${lastRun.id}`, label: `Fitted: ${name} (${source})` }]
      : [];
  });
  const calibrated = kind.value === "local-vol" ? [{ value: kind.value, label: "Calibrated local volatility" }] : [];
  return [
    ...calibrated,
    ...EQUATIONS,
    { value: "basket", label: "Basket of GBMs" },
    { value: "system", label: "System of equations" },
    ...fitted,
  ];
});

function choose(chosen: string): void {
  if (chosen === kind.value) return;
  if (!chosen.startsWith("run ")) return form.set("model", exampleModel(chosen));
  void workbench.attempt(async () => form.set("model", (await api.result(Number(chosen.slice("run ".length)))).model));
}

/** A long system starts folded. A variable that is refused opens. */
function isOpen(variable: number): boolean {
  const isRefused = `${workbench.analysis?.error?.field}.`.startsWith(`model.variables.${variable}.`);
  return isRefused || (opened[variable] ?? variables.value.length < 3);
}

function addVariable(): void {
  const variable =
    Array.from("yzuwpq").find((letter) => !variables.value.includes(letter)) ?? `x${variables.value.length + 1}`;
  opened[model.value.variables?.length ?? 0] = true;
  form.set("model.variables", [...(model.value.variables ?? []), { variable, ...exampleModel("gbm") }]);
}
</script>

<template>
  <SelectField
    path="model"
    label="Model"
    :choices="choices"
    :current="kind"
    :choose="choose"
    :help="namedModels.find(({ name }) => name === kind)?.use ?? 'Named, typed, or fitted by one of your analyses'"
  />
  <SelectField
    v-if="kind === 'local-vol'"
    path="model.dynamics"
    label="Dynamics"
    :fallback="model.surface?.map === 'lagrange' ? 'kernel' : 'dupire'"
    :choices="DYNAMICS"
    help="All three price vanillas alike, and differ on paths. The model brings its own forwards and discounts."
  />
  <template v-else-if="kind === 'basket'">
    <InputField
      path="model.x0"
      label="Start values"
      kind="list"
      help="One for each asset, named x1, x2, … The basket is x."
    />
    <ParameterFields path="model.parameters" kind="numbers" :parameters="BASKET" />
    <InputField
      path="model.weights"
      label="Weights"
      kind="list"
      placeholder="Equal, summing to 1"
      help="Of the assets in the basket"
    />
  </template>
  <template v-else-if="model.variables">
    <details
      v-for="(entry, i) in model.variables"
      :key="i"
      class="card inset"
      :open="isOpen(i)"
      @toggle="opened[i] = ($event.target as HTMLDetailsElement).open"
    >
      <summary>
        {{ entry.variable }}
        <span class="muted">{{ EQUATIONS.find(({ value }) => value === kindOf(entry))?.label }}</span>
      </summary>
      <div class="stack">
        <div class="naming">
          <InputField :path="`model.variables.${i}.variable`" label="Name" kind="text" help="In formulas" />
          <SelectField
            :path="`model.variables.${i}.name`"
            label="Follows"
            :choices="EQUATIONS"
            :current="kindOf(entry)"
            :choose="
              (chosen) =>
                form.set(`model.variables.${i}`, { variable: entry.variable, ...exampleModel(chosen, entry.variable) })
            "
            help="Its own equation"
          />
        </div>
        <EquationFields :path="`model.variables.${i}`" :variables="variables" />
        <NButton
          v-if="model.variables.length > 1"
          size="tiny"
          quaternary
          @click="form.set(`model.variables.${i}`, undefined)"
          >Remove {{ entry.variable }}</NButton
        >
      </div>
    </details>
    <NButton size="small" @click="addVariable">Add a variable</NButton>
  </template>
  <EquationFields v-else path="model" :variables="variables" />
  <InputField
    v-if="kind === 'basket' || kind === 'system'"
    path="model.correlation"
    label="Correlation"
    kind="matrix"
    multiline
    placeholder="0"
    help="One number for every pair, or the matrix with a row on each line"
  />
</template>

<style scoped>
summary {
  font-weight: 560;
  cursor: pointer;
}
summary + * {
  margin-top: 8px;
}
.naming {
  display: grid;
  grid-template-columns: 84px minmax(0, 1fr);
  gap: 10px;
}
</style>
