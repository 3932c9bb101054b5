<script setup lang="ts">
import { NInput } from "naive-ui";
import { ref, watch } from "vue";
import { codecs } from "./codecs.ts";
import FieldFrame from "./FieldFrame.vue";
import { useForm } from "./form.ts";

const {
  path,
  kind = "number",
  help = undefined,
  placeholder = "",
  hideError,
} = defineProps<{
  path: string;
  label: string;
  kind?: keyof typeof codecs;
  help?: string;
  /** What applies when the field is empty. */
  placeholder?: string;
  multiline?: boolean;
  hideError?: boolean;
}>();
defineSlots<{ label?(): unknown; below?(slot: { text: string }): unknown }>();
const form = useForm();
const text = ref("");

function valueOf(typed: string): unknown {
  return typed.trim() === "" ? undefined : codecs[kind].fromText(typed);
}

// What the user is typing, such as "1.", is left alone while it still means the stored value.
watch(
  () => form.get(path),
  (value) => JSON.stringify(value) === JSON.stringify(valueOf(text.value)) || (text.value = codecs[kind].toText(value)),
  { immediate: true },
);

function update(typed: string): void {
  text.value = typed;
  form.set(path, valueOf(typed));
}
</script>

<template>
  <FieldFrame :path="path" :label="label" :help="help" :hide-error="hideError">
    <template v-if="$slots.label" #label><slot name="label" /></template>
    <template #default="{ id, status }">
      <NInput
        size="small"
        :value="text"
        :type="multiline ? 'textarea' : 'text'"
        :autosize="multiline ? { minRows: 1, maxRows: 10 } : false"
        :placeholder="placeholder"
        :status="status"
        :input-props="{ id, spellcheck: false, autocomplete: 'off', 'aria-label': label }"
        @update:value="update"
      />
      <slot name="below" :text="text" />
    </template>
  </FieldFrame>
</template>
