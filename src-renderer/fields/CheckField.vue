<script setup lang="ts">
import { NCheckbox } from "naive-ui";
import { useForm } from "./form.ts";

const props = defineProps<{
  path: string;
  label: string;
  help?: string;
  /** Whether the option is on unless it is set to false. */ byDefault?: boolean;
  /** What ticking it stores, if not `true`. */ ticked?: object;
}>();
const form = useForm();
const error = form.errorAt(() => props.path);
</script>

<template>
  <div :data-field="path">
    <NCheckbox
      size="small"
      :checked="Boolean(form.get(path) ?? byDefault)"
      @update:checked="
        (checked: boolean) => form.set(path, checked === byDefault ? undefined : checked && (ticked ?? true))
      "
    >
      {{ label }}
    </NCheckbox>
    <p v-if="error" class="error" role="alert">{{ error.message }}</p>
    <p v-else-if="help" class="muted">{{ help }}</p>
  </div>
</template>

<style scoped>
p {
  font-size: 11.5px;
  line-height: 1.35;
  padding-left: 22px;
}
.error {
  color: var(--bad);
}
</style>
