<script setup lang="ts">
import { computed } from "vue";
import { describeError, type ErrorInfo } from "../../core/base/errors.ts";
import { toLatex } from "../../core/numerics/formula/latex.ts";
import { parseFormula } from "../../core/numerics/formula/parse.ts";
import MathText from "../widgets/MathText.vue";
import { useForm } from "./form.ts";
import InputField from "./InputField.vue";

const props = defineProps<{ path: string; label: string; help?: string; placeholder?: string }>();
const form = useForm();
const refusal = form.errorAt(() => props.path);
const text = computed(() => (form.get(props.path) as string | undefined) ?? "");

/** Syntax is checked here at each keystroke. Names are checked by the service, which knows the model. */
const reading = computed((): { latex?: string; error?: ErrorInfo } => {
  try {
    return { latex: text.value.trim() === "" ? undefined : toLatex(parseFormula(text.value)), error: refusal.value };
  } catch (error) {
    return { error: describeError(error) };
  }
});
const at = computed(() => (reading.value.error?.column ?? 0) - 1);
</script>

<template>
  <InputField
    class="formula"
    kind="text"
    multiline
    hide-error
    :path="path"
    :label="label"
    :placeholder="placeholder"
    :help="reading.error ? undefined : help"
  >
    <template #below>
      <div v-if="reading.error" class="error" role="alert">
        <code v-if="at >= 0"
          >{{ text.slice(0, at) }}<mark>{{ text[at] ?? " " }}</mark
          >{{ text.slice(at + 1) }}</code
        >
        {{ reading.error.message }}
      </div>
      <MathText v-else-if="reading.latex" class="preview" :latex="reading.latex" />
    </template>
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
