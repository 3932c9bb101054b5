<script setup lang="ts">
import { NButton } from "naive-ui";
import { computed } from "vue";
import { lawForms, otherLawTitles, type LawName, type LawSpec } from "../../../core/analyses/sample/definition.ts";
import { choicesOf, useForm } from "../../fields/form.ts";
import FormulaField from "../../fields/FormulaField.vue";
import InputField from "../../fields/InputField.vue";
import ParameterFields from "../../fields/ParameterFields.vue";
import SelectField from "../../fields/SelectField.vue";
import NamedValues from "../../fields/NamedValues.vue";

/** `isPart` marks a part of a mixture, which cannot be a mixture itself. */
const props = defineProps<{
  path: string;
  label: string;
  help: string;
  hasData: boolean;
  none?: string;
  isPart?: boolean;
}>();
const form = useForm();
const STARTS: Readonly<Record<string, object>> = {
  density: { density: "exp(-x^4)" },
  cdf: { cdf: "1 / (1 + exp(-x))" },
  table: { name: "table", values: [1, 2, 3] },
  mixture: { mixture: [{ name: "normal" }, { name: "normal", parameters: { mean: 4 } }] },
};
const law = computed(() => form.get(props.path) as LawSpec | undefined);
// A typed law that is being retyped has no formula for a moment.
const kind = computed<string | undefined>(
  (earlier) =>
    law.value && (law.value.name ?? ["mixture", "cdf", "density"].find((key) => key in (law.value ?? {})) ?? earlier),
);
const choices = computed(() =>
  choicesOf({
    ...Object.fromEntries(Object.entries(lawForms).map(([name, { title }]) => [name, title])),
    ...{ table: otherLawTitles.table, density: "Typed density", cdf: "Typed distribution function" },
    ...(props.hasData && { data: otherLawTitles.data }),
    ...(!props.isPart && { mixture: "Mixture" }),
  }),
);
const parameters = computed(() =>
  Object.entries(Object.hasOwn(lawForms, kind.value ?? "") ? lawForms[kind.value as LawName].parameters : {}).map(
    ([name, value]) => ({ name, placeholder: String(value) }),
  ),
);

function choose(name: string): void {
  if (name !== kind.value) form.set(props.path, name === "" ? undefined : (STARTS[name] ?? { name }));
}
</script>

<template>
  <SelectField
    :path="path"
    :label="label"
    :help="help"
    :none="none"
    :choices="choices"
    :current="kind ?? none"
    :choose="choose"
  />
  <ParameterFields :path="`${path}.parameters`" :parameters="parameters" />
  <template v-if="kind === 'density' || kind === 'cdf'">
    <FormulaField
      :path="`${path}.${kind}`"
      label="Formula"
      :help="kind === 'cdf' ? 'In x, rising from 0 to 1' : 'In x, up to a constant factor'"
    />
    <NamedValues :path="`${path}.parameters`" :formulas="[`${path}.${kind}`]" :known="['x']" />
  </template>
  <template v-if="kind === 'table'">
    <InputField :path="`${path}.values`" label="Values" kind="list" help="With commas between" />
    <InputField
      :path="`${path}.weights`"
      label="Weights"
      kind="list"
      placeholder="Equal"
      help="They need not sum to 1"
    />
  </template>
  <template v-if="law?.mixture">
    <div v-for="(_, i) in law.mixture" :key="i" class="card stack inset">
      <LawFields
        :path="`${path}.mixture.${i}`"
        :label="`Part ${i + 1}`"
        help="Drawn in proportion to its weight"
        :has-data="hasData"
        is-part
      />
      <InputField
        :path="`${path}.mixture.${i}.weight`"
        label="Weight"
        placeholder="1"
        help="Relative to the other parts'"
      />
      <NButton v-if="law.mixture.length > 1" size="tiny" quaternary @click="form.set(`${path}.mixture.${i}`, undefined)"
        >Remove part {{ i + 1 }}</NButton
      >
    </div>
    <NButton size="small" @click="form.set(`${path}.mixture`, [...law.mixture, { name: 'normal' }])"
      >Add a part</NButton
    >
  </template>
  <div v-if="law" class="pair">
    <InputField :path="`${path}.lower`" label="At least" placeholder="No limit" help="Truncates the law" />
    <InputField :path="`${path}.upper`" label="At most" placeholder="No limit" help="Truncates the law" />
  </div>
</template>
