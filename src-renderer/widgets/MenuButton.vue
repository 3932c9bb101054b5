<script setup lang="ts">
import { NButton, NDropdown, type DropdownOption } from "naive-ui";
import { computed, h, ref } from "vue";
import { commands, type CommandName } from "../../src-main/service/commands.ts";
import { useWorkbench } from "../state/store.ts";
import { handlerOf, keysOf } from "../state/commands.ts";

export type MenuItem = CommandName | { readonly label: string; readonly act: () => unknown };

/** A button that opens a list of commands, or of actions of its own. Without text it shows three dots. */
const props = defineProps<{ label: string; items: readonly MenuItem[]; text?: string }>();
const workbench = useWorkbench();
const isOpen = ref(false);
const actionOf = (item: MenuItem): (() => unknown) | undefined =>
  typeof item === "string" ? handlerOf(item) : item.act;
const options = computed(() =>
  props.items.map((item, key): DropdownOption => {
    const [label, keys] = typeof item === "string" ? [commands[item].label, keysOf(item)] : [item.label, ""];
    const disabled = actionOf(item) === undefined;
    return {
      ...{ key, disabled, props: { role: "menuitem", "aria-disabled": disabled } },
      label: () => h("span", { class: "row" }, [h("span", { class: "grow" }, label), keys && h("kbd", keys)]),
    };
  }),
);

function select(key: number): void {
  void workbench.attempt(async () => await actionOf(props.items[key])?.());
}
</script>

<template>
  <NDropdown
    v-model:show="isOpen"
    trigger="click"
    size="small"
    placement="bottom-end"
    :options="options"
    :menu-props="() => ({ role: 'menu', 'aria-label': label })"
    @select="select"
  >
    <NButton
      :size="text ? 'small' : 'tiny'"
      :quaternary="!text"
      aria-haspopup="menu"
      :aria-expanded="isOpen"
      :aria-label="label"
      :title="label"
    >
      <template v-if="text">{{ text }}</template>
      <svg v-else viewBox="0 0 16 16" width="14" height="14" fill="currentColor" aria-hidden="true">
        <circle v-for="x in [2.5, 8, 13.5]" :key="x" :cx="x" cy="8" r="1.5" />
      </svg>
    </NButton>
  </NDropdown>
</template>
