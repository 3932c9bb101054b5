<script setup lang="ts">
import FieldFrame from "./FieldFrame.vue";
import { useForm, type Choices } from "./form.ts";
import ChoiceBox from "../widgets/ChoiceBox.vue";

const props = defineProps<{
  path: string;
  label: string;
  choices: Choices;
  help?: string;
  /** What applies when nothing is chosen. */
  placeholder: string;
  /** These stand in for reading and setting the path, where it holds more than a list. */
  current?: string[];
  choose?: (values: string[]) => void;
}>();
const form = useForm();

function update(values: string[]): void {
  if (props.choose) props.choose(values);
  else form.set(props.path, values.length > 0 ? values : undefined);
}
</script>

<template>
  <FieldFrame v-slot="{ id, status }" :path="path" :label="label" :help="help">
    <ChoiceBox
      multiple
      :placeholder="placeholder"
      :value="current ?? (form.get(path) as string[] | undefined) ?? []"
      :options="[...choices]"
      :status="status"
      :label="label"
      :input-id="id"
      @update:value="update"
    />
  </FieldFrame>
</template>
