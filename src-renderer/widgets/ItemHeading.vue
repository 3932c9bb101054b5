<script setup lang="ts">
import { nextTick, ref, useTemplateRef, watch } from "vue";
import { quoted } from "../../core/base/text.ts";
import { api } from "../state/api.ts";
import { useWorkbench, type Entry } from "../state/store.ts";
import { useCommands } from "../state/commands.ts";
import MenuButton from "./MenuButton.vue";

const props = defineProps<{ entry: Entry; kind: string }>();
const workbench = useWorkbench();
const [name, note, isAnnotating] = [ref(""), ref(""), ref(false)];
const nameField = useTemplateRef<HTMLInputElement>("nameField");
const noteField = useTemplateRef<HTMLTextAreaElement>("noteField");
watch(
  () => props.entry.name,
  (stored) => (name.value = stored),
  { immediate: true },
);
watch(
  () => props.entry.note,
  (stored) => (note.value = stored),
  { immediate: true },
);

function save(change: { name: string } | { note: string }): void {
  if (name.value.trim() === "") name.value = props.entry.name;
  else void workbench.attempt(() => api.change(props.entry.collection, props.entry.id, change));
}

useCommands(() => {
  const { entry } = props;
  return {
    rename: (): unknown => nameField.value?.select(),
    annotate: (): unknown => ((isAnnotating.value = true), nextTick(() => noteField.value?.focus())),
    duplicate: (): unknown =>
      workbench.attempt(async () =>
        workbench.select(entry.collection, (await api.duplicate(entry.collection, entry.id)).id),
      ),
    "move-up": entry.position > 0 && ((): unknown => workbench.move(entry, entry.position - 1)),
    "move-down": (): unknown => workbench.move(entry, entry.position + 1),
    delete: (): unknown => workbench.remove(entry.collection, entry.id, quoted(entry.name)),
  };
});
</script>

<template>
  <header>
    <div class="row">
      <span class="eyebrow grow">{{ kind }}</span>
      <MenuButton label="Actions" :items="['rename', 'annotate', 'duplicate', 'move-up', 'move-down', 'delete']" />
    </div>
    <input
      ref="nameField"
      v-model="name"
      aria-label="Name"
      :title="name"
      maxlength="300"
      @change="save({ name })"
      @keydown.enter="nameField?.blur()"
    />
    <textarea
      v-if="isAnnotating || entry.note"
      ref="noteField"
      v-model="note"
      aria-label="Note"
      placeholder="A note, kept in the workspace"
      maxlength="20000"
      @change="save({ note })"
      @blur="isAnnotating = note !== ''"
    />
  </header>
</template>

<style scoped>
input,
textarea {
  display: block;
  width: calc(100% + 8px);
  margin-left: -4px;
  padding: 2px 4px;
  border: 0;
  border-radius: 4px;
  background: none;
  color: inherit;
  font: inherit;
}
input {
  font-size: 15px;
  font-weight: 600;
  text-overflow: ellipsis;
}
textarea {
  margin-top: 4px;
  background: var(--ground);
  field-sizing: content;
  max-height: 12em;
  resize: none;
}
input:hover {
  background: var(--ground);
}
</style>
