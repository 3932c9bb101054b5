<script setup lang="ts">
import { nameToLatex } from "../../core/numerics/formula/latex.ts";
import MathText from "../widgets/MathText.vue";
import type { codecs } from "./codecs.ts";
import InputField from "./InputField.vue";

/** For the parameters of laws, which carry no meaning of their own. */
const MEANINGS = new Map(
  Object.entries({
    mean: "The expected value",
    sd: "The standard deviation",
    scale: "Stretches the law",
    degrees: "Of freedom",
    location: "The centre",
    shape: "Less skewed as it grows",
  }),
);

defineProps<{
  path: string;
  parameters: readonly {
    readonly name: string;
    readonly meaning?: string;
    readonly placeholder?: string;
    readonly optional?: boolean;
  }[];
  kind?: keyof typeof codecs;
}>();
</script>

<template>
  <div v-if="parameters.length > 0" class="pair">
    <InputField
      v-for="{ name, meaning, placeholder, optional } in parameters"
      :key="name"
      :path="`${path}.${name}`"
      :label="name"
      :help="meaning ?? MEANINGS.get(name) ?? `The value of ${name}`"
      :kind="kind"
      :placeholder="optional ? 'None' : placeholder"
    >
      <template v-if="nameToLatex(name).includes('\\') && !nameToLatex(name).includes('text')" #label
        ><MathText :latex="nameToLatex(name)" /> {{ name }}</template
      >
    </InputField>
  </div>
</template>
