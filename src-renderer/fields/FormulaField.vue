<script setup lang="ts">
import { computed } from "vue";
import { describeError, type ErrorInfo } from "../../core/base/errors.ts";
import { toLatex } from "../../core/numerics/formula/latex.ts";
import { parseFormula } from "../../core/numerics/formula/parse.ts";
import MathText from "../widgets/MathText.vue";
import type { Control } from "./field.ts";
import InputField from "./InputField.vue";

const props = defineProps<{ field: Control; refusal?: ErrorInfo }>();
const model = defineModel<unknown>();
const text = computed(() => (model.value as string | undefined) ?? "");

/** Syntax is checked here at each keystroke. Names are checked by the service, which knows the model. */
const reading = computed((): { latex?: string; error?: ErrorInfo } => {
  try {
    return { latex: text.value.trim() === "" ? undefined : toLatex(parseFormula(text.value)), error: props.refusal };
  } catch (error) {
    return { error: describeError(error) };
  }
});
const at = computed(() => (reading.value.error?.column ?? 0) - 1);
</script>

<template>
  <InputField
    v-model="model"
    class="formula"
    :field="{ ...field, quiet: true, help: reading.error ? '' : field.help }"
    :refusal="refusal"
  >
    <div v-if="reading.error" class="error" role="alert">
      <code v-if="at >= 0"
        >{{ text.slice(0, at) }}<mark>{{ text[at] ?? " " }}</mark
        >{{ text.slice(at + 1) }}</code
      >
      {{ reading.error.message }}
    </div>
    <MathText v-else-if="reading.latex" class="preview" :latex="reading.latex" />
  </InputField>
</template>

<style scoped>
.formula :deep(.n-input),
code {
  font-family: ui-monospace, "SF Mono", Consolas, monospace;
  font-size: 12.5px;
}
.preview {
  display: block;
  overflow-x: auto;
  overflow-y: hidden;
  padding: 4px 2px;
}
.error {
  color: var(--bad);
  font-size: 11.5px;
  overflow-wrap: anywhere;
}
code {
  display: block;
  color: var(--text);
  white-space: pre-wrap;
}
mark {
  background: var(--bad);
  color: var(--surface);
  border-radius: 2px;
}
</style>
