<script setup lang="ts">
import { computed } from "vue";
import FieldFrame from "./FieldFrame.vue";
import { useForm, type Choices } from "./form.ts";
import ChoiceBox from "../widgets/ChoiceBox.vue";

const props = defineProps<{
  path: string;
  label: string;
  choices: Choices;
  help?: string;
  /** The choice that applies when none is made. */
  fallback?: string | number;
  /** The label of making no choice. */
  none?: string;
  /** Stands in for setting the path, where a choice changes more than one option. */
  choose?: (value: string) => void;
  /** Stands in for reading the path. */
  current?: string;
  hideError?: boolean;
}>();
const form = useForm();
const NONE = "\0";
const options = computed(() => [
  ...(props.none === undefined ? [] : [{ label: props.none, value: NONE }]),
  ...props.choices,
]);
const value = computed(
  () =>
    props.current ??
    (form.get(props.path) as string | undefined) ??
    props.fallback ??
    (props.none === undefined ? null : NONE),
);

function update(chosen: string): void {
  if (props.choose) props.choose(chosen === NONE ? "" : chosen);
  else form.set(props.path, chosen === NONE ? undefined : chosen);
}
</script>

<template>
  <FieldFrame v-slot="{ id, status }" :path="path" :label="label" :help="help" :hide-error="hideError">
    <ChoiceBox
      placeholder=""
      :value="value"
      :options="options"
      :status="status"
      :label="label"
      :input-id="id"
      @update:value="update"
    />
  </FieldFrame>
</template>
