<script setup lang="ts">
import { NButton } from "naive-ui";
import { useId } from "vue";
import { useForm } from "./form.ts";

const props = defineProps<{ path: string; label: string; help?: string; hideError?: boolean }>();
defineSlots<{ default(slot: { id: string; status: "error" | undefined }): unknown; label?(): unknown }>();
const form = useForm();
const error = form.errorAt(() => props.path);
const id = useId();
</script>

<template>
  <div class="field" :class="{ refused: error }" :data-field="path">
    <label :id="`${id}-label`" :for="id"
      ><slot name="label">{{ label }}</slot></label
    >
    <slot :id="id" :status="error ? 'error' : undefined" />
    <template v-if="error && !hideError">
      <p class="error" role="alert">{{ error.message }}</p>
      <NButton v-for="choice in error.choices" :key="choice.label" size="tiny" @click="form.set(path, choice.value)">{{
        choice.label
      }}</NButton>
    </template>
    <p v-else-if="help" class="muted">{{ help }}</p>
  </div>
</template>

<style scoped>
.field {
  display: flex;
  flex-direction: column;
  gap: 3px;
  min-width: 0;
}
label {
  font-weight: 540;
  font-size: 12.5px;
}
p {
  font-size: 11.5px;
  line-height: 1.35;
  overflow-wrap: anywhere;
}
.error {
  color: var(--bad);
}
</style>
