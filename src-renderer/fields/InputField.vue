<script setup lang="ts">
import { NInput } from "naive-ui";
import { computed, ref, watch } from "vue";
import { fromText, toText } from "./codecs.ts";
import type { Control } from "./field.ts";
import FieldFrame from "./FieldFrame.vue";

const props = defineProps<{ field: Control }>();
const model = defineModel<unknown>();
const text = ref("");
const isMultiline = computed(() => ["formula", "matrix", "curve", "schedule"].includes(props.field.kind));

// What the user is typing, such as "1.", is left alone while it still means the stored value.
watch(
  model,
  (value) =>
    JSON.stringify(value) === JSON.stringify(fromText(props.field.kind, text.value)) ||
    (text.value = toText(value, props.field.kind)),
  { immediate: true },
);

function update(typed: string): void {
  text.value = typed;
  model.value = fromText(props.field.kind, typed);
}
</script>

<template>
  <FieldFrame v-slot="{ id, status }" :field="field">
    <NInput
      size="small"
      :value="text"
      :type="isMultiline ? 'textarea' : 'text'"
      :autosize="isMultiline && { minRows: 1, maxRows: 10 }"
      :placeholder="toText(field.default) || (field.unset ?? '')"
      :status="status"
      :input-props="{ id, spellcheck: false, autocomplete: 'off', 'aria-label': field.title }"
      @update:value="update"
    />
    <slot />
  </FieldFrame>
</template>
