<script setup lang="ts">
import { NCheckbox } from "naive-ui";
import { computed } from "vue";
import type { ZodNumber } from "zod";
import type { Control } from "./field.ts";
import FieldFrame from "./FieldFrame.vue";
import { useForm } from "./form.ts";
import FormulaField from "./FormulaField.vue";
import InputField from "./InputField.vue";
import SelectField from "./SelectField.vue";

/** The control that suits an option's kind, joined to the form. */
const props = defineProps<{ field: Control }>();
const form = useForm();
const refusal = form.errorAt(() => props.field.path);
const value = computed({
  get: () => ("current" in props.field ? props.field.current : form.get(props.field.path)),
  set: (given) => (props.field.choose ? props.field.choose(given as never) : form.set(props.field.path, given)),
});
const applied = computed(() => value.value ?? props.field.default);
</script>

<template>
  <FieldFrame v-if="field.kind === 'switch'" :field="field" :refusal="refusal">
    <NCheckbox
      size="small"
      :checked="Boolean(applied)"
      @update:checked="value = $event === Boolean(field.default) ? undefined : $event"
      >{{ field.title }}</NCheckbox
    >
  </FieldFrame>
  <FieldFrame
    v-else-if="field.slider"
    v-slot="{ id }"
    :field="{ ...field, title: `${field.title}: ${Number(applied)}` }"
    :refusal="refusal"
  >
    <input
      :id="id"
      type="range"
      style="accent-color: var(--accent)"
      :min="Number((field.schema as ZodNumber).minValue)"
      :max="Number((field.schema as ZodNumber).maxValue)"
      :step="field.slider"
      :value="applied"
      @input="value = ($event.target as HTMLInputElement).valueAsNumber"
    />
  </FieldFrame>
  <SelectField v-else-if="field.choices" v-model="value" :field="field" :refusal="refusal" />
  <FormulaField v-else-if="field.kind === 'formula'" v-model="value" :field="field" :refusal="refusal" />
  <InputField v-else v-model="value" :field="field" :refusal="refusal" />
</template>
