<script setup lang="ts">
import { computed } from "vue";
import FoldedOptions from "../../fields/FoldedOptions.vue";
import { useForm } from "../../fields/form.ts";
import InputField from "../../fields/InputField.vue";

const props = defineProps<{ parameters: readonly string[] }>();
const form = useForm();
const OPTIONS = ["fixed", "bounds", "start"];
const fieldsOf = (name: string): Record<string, { label: string; help: string }> => ({
  [`fixed.${name}`]: { label: `${name} fixed at`, help: "Not estimated" },
  [`start.${name}`]: { label: `${name} starts at`, help: "A further first guess" },
  [`bounds.${name}.lower`]: { label: `${name} at least`, help: "Bounds the search" },
  [`bounds.${name}.upper`]: { label: `${name} at most`, help: "Bounds the search" },
});
/** A name that has left a typed formula stays while it has a value, so that the value can be cleared. */
const names = computed(() => {
  const earlier = OPTIONS.flatMap((option) => Object.keys(form.get(option) ?? {}));
  const hasValue = (name: string): boolean => Object.keys(fieldsOf(name)).some((path) => form.get(path) !== undefined);
  return [...new Set([...props.parameters, ...earlier.filter(hasValue)])];
});
</script>

<template>
  <FoldedOptions title="Fix or bound parameters" :paths="OPTIONS">
    <div v-for="name in names" :key="name" class="pair">
      <InputField
        v-for="({ label, help }, path) in fieldsOf(name)"
        :key="path"
        :path="path"
        :label="label"
        :help="help"
      />
    </div>
  </FoldedOptions>
</template>

<style scoped>
.pair + .pair {
  border-top: 1px dashed var(--rule);
  padding-top: 10px;
}
</style>
