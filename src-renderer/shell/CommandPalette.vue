<script setup lang="ts">
import { NModal } from "naive-ui";
import { computed, ref, watch } from "vue";
import { commandNames, commands } from "../../src-main/service/commands.ts";
import { offersFor } from "../analyses/offers.ts";
import { useWorkbench } from "../state/store.ts";
import { handlerOf, keysOf, useCommands } from "../state/commands.ts";

interface Action {
  readonly label: string;
  readonly hint?: string;
  readonly act?: () => unknown;
}

const workbench = useWorkbench();
const [isOpen, query, active] = [ref(false), ref(""), ref(0)];
let chosen: Action | undefined;
useCommands(() => ({ palette: (): unknown => ([isOpen.value, query.value, active.value] = [!isOpen.value, "", 0]) }));

function everything(): Action[] {
  const { dataset, entries, workspace } = workbench;
  const starts = [...(dataset ? [dataset] : []), undefined].flatMap((on) =>
    offersFor(on, workspace?.datasets).map((offer) => ({
      label: `New: ${offer.title}${on ? ` on ${on.name}` : ""}`,
      act: (): unknown => workbench.addAnalysis(offer.title, on?.id ?? null, offer.start(on, workspace?.datasets)),
    })),
  );
  return [
    ...starts,
    ...commandNames
      .filter((name) => name !== "palette")
      .map((name) => ({
        label: (name.startsWith("export") ? "Export: " : "") + commands[name].label,
        hint: keysOf(name),
        act: handlerOf(name),
      })),
    ...entries.map(({ collection, id, name, parent }) => ({
      label: `Go to: ${name}`,
      hint: workspace?.datasets.find((each) => each.id === parent)?.name,
      act: () => workbench.select(collection, id),
    })),
    ...(workspace?.samples ?? []).map(({ name, title }) => ({
      label: `Sample: ${title}`,
      act: () => workbench.addSample(name),
    })),
  ];
}

const matches = computed(() => {
  const words = query.value.toLowerCase().split(/\s+/);
  const found = (isOpen.value ? everything() : []).filter(
    ({ label, act }) => act && words.every((word) => label.toLowerCase().includes(word)),
  );
  const leads = ({ label }: Action): number => Number(label.toLowerCase().startsWith(words[0]));
  return found.sort((a, b) => leads(b) - leads(a));
});
watch(query, () => (active.value = 0));

function step(by: number): void {
  active.value = (active.value + by + matches.value.length) % Math.max(matches.value.length, 1);
  document.getElementById(`palette-${active.value}`)?.scrollIntoView({ block: "nearest" });
}

/** It acts once the dialog has given the focus back, so that a command can take it. */
function choose(action: Action | undefined): void {
  [chosen, isOpen.value] = [action, false];
}

function afterClosing(): void {
  const action = chosen;
  chosen = undefined;
  action?.act?.();
}
</script>

<template>
  <NModal v-model:show="isOpen" @after-leave="afterClosing">
    <div class="card palette" role="dialog" aria-modal="true" aria-label="Command palette">
      <input
        v-model="query"
        role="combobox"
        aria-label="Command"
        aria-controls="palette-list"
        aria-expanded="true"
        :aria-activedescendant="matches.length > 0 ? `palette-${active}` : undefined"
        placeholder="Type a command, an analysis or a dataset"
        @keydown.down.prevent="step(1)"
        @keydown.up.prevent="step(-1)"
        @keydown.enter.prevent="choose(matches[active])"
      />
      <div id="palette-list" role="listbox" aria-label="Commands">
        <div
          v-for="(action, i) in matches"
          :id="`palette-${i}`"
          :key="i"
          class="row"
          role="option"
          :aria-selected="i === active"
          @click="choose(action)"
          @pointermove="active = i"
        >
          <span class="grow clipped">{{ action.label }}</span>
          <kbd v-if="action.hint">{{ action.hint }}</kbd>
        </div>
      </div>
      <p v-if="matches.length === 0 && query" class="muted">Nothing matches. Try fewer words.</p>
    </div>
  </NModal>
</template>

<style scoped>
.palette {
  width: 560px;
  margin-top: 12vh;
  padding: 6px;
  box-shadow: 0 12px 40px rgb(0 0 0 / 30%);
  transition: none !important;
}
input {
  width: 100%;
  padding: 9px 10px;
  border: 0;
  border-bottom: 1px solid var(--rule);
  outline: 0;
  background: none;
  color: inherit;
  font: inherit;
  font-size: 14px;
}
[role="listbox"] {
  max-height: 50vh;
  margin-top: 4px;
  overflow-y: auto;
}
[role="option"],
p {
  padding: 6px 10px;
  border-radius: 5px;
  cursor: pointer;
}
[aria-selected="true"] {
  background: var(--accent-wash);
}
</style>
