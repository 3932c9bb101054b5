<script setup lang="ts">
import { computed } from "vue";
import { useForm } from "../fields/form.ts";
import FormulaField from "../fields/FormulaField.vue";
import InputField from "../fields/InputField.vue";
import ParameterFields from "../fields/ParameterFields.vue";
import { namedModels } from "./models.ts";
import NamedValues from "../fields/NamedValues.vue";

/** One equation: a named model's parameters, or a typed drift and diffusion. */
const props = defineProps<{ path: string; variables: readonly string[] }>();
const form = useForm();
const model = computed(() => namedModels.find(({ name }) => name === form.get(`${props.path}.name`)));
</script>

<template>
  <template v-if="!model">
    <FormulaField :path="`${path}.drift`" label="Drift" help="The mean change per year" />
    <FormulaField
      :path="`${path}.diffusion`"
      label="Diffusion"
      :help="`In ${variables.join(', ')} and the time t. Any other name becomes a parameter.`"
    />
  </template>
  <InputField :path="`${path}.x0`" label="Start value" help="At time 0" />
  <ParameterFields v-if="model" :path="`${path}.parameters`" :parameters="model.parameters" />
  <FormulaField
    v-if="model?.dynamics?.kind === 'process' && model.dynamics.takesDiffusion"
    :path="`${path}.diffusion`"
    label="Or a volatility in the level x"
    placeholder="None"
    help="It takes the place of sigma"
  />
  <NamedValues
    v-if="!model"
    :path="`${path}.parameters`"
    :formulas="[`${path}.drift`, `${path}.diffusion`]"
    :known="variables"
  />
</template>
