<script setup lang="ts">
import { computed } from "vue";
import { useForm } from "./form.ts";
import ParameterFields from "./ParameterFields.vue";
import { freeNames } from "../forms/models.ts";

/** A field for each new name in the formulas at `formulas`, and for each that already has a value. */
const props = defineProps<{ path: string; formulas: readonly string[]; known: readonly string[] }>();
const form = useForm();
const parameters = computed(() => {
  const typed = freeNames(
    props.formulas.map((path) => form.get(path)),
    props.known,
  );
  return [...new Set([...typed, ...Object.keys(form.get(props.path) ?? {})])].map((name) => ({
    name,
    placeholder: "Give a value",
  }));
});
</script>

<template>
  <ParameterFields :path="path" :parameters="parameters" />
</template>
