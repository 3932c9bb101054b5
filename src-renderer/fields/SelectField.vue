<script setup lang="ts">
import { computed } from "vue";
import ChoiceBox from "../widgets/ChoiceBox.vue";
import type { Control } from "./field.ts";
import FieldFrame from "./FieldFrame.vue";

const props = defineProps<{ field: Control }>();
const model = defineModel<unknown>();
const NONE = "\0";
const isSeveral = computed(() => ["choices", "names"].includes(props.field.kind));
/** Where there is no default, making no choice is one of the choices. */
const none = computed(() => {
  const { unset, default: usual } = props.field;
  return isSeveral.value || unset === undefined || usual !== undefined ? [] : [{ label: unset, value: NONE }];
});

function update(chosen: string | string[]): void {
  model.value = chosen === NONE || chosen.length === 0 ? undefined : chosen;
}
</script>

<template>
  <FieldFrame v-slot="{ id, status }" :field="field">
    <ChoiceBox
      :multiple="isSeveral"
      :placeholder="isSeveral ? (field.unset ?? '') : ''"
      :value="model ?? (isSeveral ? [] : (field.default ?? none.at(0)?.value ?? null))"
      :options="[...none, ...(field.choices ?? [])]"
      :status="status"
      :label="field.title"
      :input-id="id"
      @update:value="update"
    />
  </FieldFrame>
</template>
