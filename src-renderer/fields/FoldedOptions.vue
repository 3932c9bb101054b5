<script setup lang="ts">
import { ref, watch } from "vue";

/** It opens when an option inside is refused. */
const props = defineProps<{ startsOpen: boolean; refused?: string }>();
const open = ref(props.startsOpen || props.refused !== undefined);
watch(
  () => props.refused,
  (path) => (open.value ||= path !== undefined),
);
</script>

<template>
  <details :open="open" @toggle="open = ($event.target as HTMLDetailsElement).open">
    <summary><slot name="title" /></summary>
    <div class="stack"><slot /></div>
  </details>
</template>

<style scoped>
.card > summary {
  font-weight: 560;
}
summary {
  cursor: pointer;
}
.stack {
  padding-top: 10px;
}
</style>
