<script setup lang="ts">
import { NButton } from "naive-ui";
import { useId } from "vue";
import type { ErrorInfo } from "../../core/base/errors.ts";
import MathText from "../widgets/MathText.vue";
import type { Control } from "./field.ts";
import { useForm } from "./form.ts";

defineProps<{ field: Control; refusal?: ErrorInfo }>();
defineSlots<{ default(slot: { id: string; status: "error" | undefined }): unknown }>();
const form = useForm();
const id = useId();
</script>

<template>
  <div class="field" :class="{ refused: refusal, switch: field.kind === 'switch' }" :data-field="field.path">
    <label v-if="field.kind !== 'switch'" :id="`${id}-label`" :for="id"
      ><MathText v-if="field.symbol" :latex="field.symbol" /> {{ field.title }}</label
    >
    <slot :id="id" :status="refusal ? 'error' : undefined" />
    <template v-if="refusal && !field.quiet">
      <p class="error" role="alert">{{ refusal.message }}</p>
      <NButton
        v-for="{ label, value } in refusal.choices"
        :key="label"
        size="tiny"
        @click="form.set(field.path, value)"
        >{{ label }}</NButton
      >
    </template>
    <p v-else-if="field.help" class="muted">{{ field.help }}</p>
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
.switch {
  gap: 0;
}
.switch p {
  padding-left: 22px;
}
.error {
  color: var(--bad);
}
</style>
