<script setup lang="ts">
import { ref, watch } from "vue";
import { useWorkbench } from "../state/store.ts";
import { useForm } from "./form.ts";

/** `paths` are the options inside. It starts open if one is set, and opens when one is refused. */
const props = defineProps<{ title: string; paths: readonly string[] }>();
const form = useForm();
const workbench = useWorkbench();
const open = ref(props.paths.some((path) => form.get(path) !== undefined));
watch(
  () => workbench.analysis?.error?.field,
  (field = "") => props.paths.some((path) => `${field}.`.startsWith(`${path}.`)) && (open.value = true),
  { immediate: true },
);
</script>

<template>
  <details :open="open" @toggle="open = ($event.target as HTMLDetailsElement).open">
    <summary class="eyebrow">{{ title }}</summary>
    <div class="stack"><slot /></div>
  </details>
</template>

<style scoped>
details {
  border-top: 1px solid var(--rule);
  padding-top: 10px;
}
summary {
  cursor: pointer;
}
.stack {
  padding-top: 10px;
}
</style>
