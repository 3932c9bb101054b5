<script setup lang="ts">
import { NSelect } from "naive-ui";
import { ref, useId, useTemplateRef, watchPostEffect } from "vue";

/** A list to choose from, which can be searched. Its other attributes are those of NSelect. */
const props = defineProps<{ label: string; inputId?: string }>();
const select = useTemplateRef<{ $el: HTMLElement }>("select");
const [isOpen, menuId] = [ref(false), useId()];

// The part that takes the focus has no role or name of its own.
watchPostEffect(() => {
  const part = select.value?.$el.querySelector(".n-base-selection-label, .n-base-selection-tags");
  const attributes = {
    role: "combobox",
    "aria-label": props.label,
    "aria-expanded": String(isOpen.value),
    "aria-controls": menuId,
  };
  for (const [name, value] of Object.entries(attributes)) part?.setAttribute(name, value);
});
</script>

<template>
  <NSelect
    ref="select"
    size="small"
    filterable
    :consistent-menu-width="false"
    :input-props="{ id: inputId, 'aria-label': label }"
    :menu-props="{ id: menuId, role: 'listbox', 'aria-label': label }"
    :node-props="() => ({ role: 'option' })"
    @update:show="isOpen = $event"
  />
</template>
