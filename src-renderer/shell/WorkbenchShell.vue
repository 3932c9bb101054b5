<script setup lang="ts">
import { NAlert, NButton } from "naive-ui";
import { computed, watch } from "vue";
import AnalysisPanes from "../analyses/AnalysisPanes.vue";
import DatasetPanes from "../datasets/DatasetPanes.vue";
import ImportDialog from "../datasets/ImportDialog.vue";
import { useWorkbench } from "../state/store.ts";
import CommandPalette from "./CommandPalette.vue";
import { useCommands } from "../state/commands.ts";
import { useFileIntake } from "./file-intake.ts";
import WelcomePane from "./WelcomePane.vue";
import WorkspaceList from "./WorkspaceList.vue";
import WorkspacesDialog from "./WorkspacesDialog.vue";

/** Milliseconds. */
const TOAST_TIME = 6000;
const workbench = useWorkbench();
const { dragging, choose } = useFileIntake();
const upload = computed(() => workbench.workspace?.uploads.at(0));
void workbench.connect();

useCommands(() => ({
  import: (): unknown => choose(),
  refresh: workbench.dataset && ((): unknown => choose(workbench.dataset?.id)),
  start: (): unknown => (workbench.selection = null),
  undo: Boolean(workbench.workspace?.undo) && ((): unknown => workbench.travel("undo")),
  redo: Boolean(workbench.workspace?.redo) && ((): unknown => workbench.travel("redo")),
}));

watch(
  () => workbench.toast,
  (_, __, onCleanup) => {
    const timer = setTimeout(() => (workbench.toast = null), TOAST_TIME);
    onCleanup(() => clearTimeout(timer));
  },
);
</script>

<template>
  <div class="shell">
    <WorkspaceList />
    <AnalysisPanes
      v-if="workbench.entry && workbench.analysis"
      :key="workbench.analysis.id"
      :entry="workbench.entry"
      :analysis="workbench.analysis"
      :dataset="workbench.dataset"
    />
    <DatasetPanes
      v-else-if="workbench.entry && workbench.dataset"
      :key="`${workbench.dataset.id}/${workbench.dataset.revision}`"
      :entry="workbench.entry"
      :dataset="workbench.dataset"
    />
    <WelcomePane v-else-if="workbench.workspace" />
    <ImportDialog v-if="upload" :key="upload.id" :upload="upload" />
    <CommandPalette />
    <WorkspacesDialog />
    <div class="notices stack" aria-live="polite">
      <NAlert v-if="!workbench.connected" type="warning" title="Reconnecting">
        The service has stopped. Everything stored is safe. If you started it again, open the address that it printed.
      </NAlert>
      <NAlert v-if="workbench.notice" type="error" closable @close="workbench.notice = null">{{
        workbench.notice
      }}</NAlert>
      <div v-if="workbench.toast" class="card row toast">
        <span class="grow">{{ workbench.toast.text }}</span>
        <NButton v-if="workbench.toast.canUndo" size="small" @click="workbench.travel('undo')">Undo</NButton>
      </div>
    </div>
    <div v-if="dragging" class="drop">Drop a file to import it</div>
  </div>
</template>

<style scoped>
.shell {
  display: grid;
  grid-template-columns: 216px clamp(290px, 22vw, 350px) minmax(0, 1fr);
  grid-template-rows: 100%;
  height: 100%;
}
.notices {
  position: fixed;
  right: 20px;
  bottom: 20px;
  width: 420px;
  z-index: 3000;
}
.notices > * {
  background: var(--surface);
  box-shadow: 0 4px 18px rgb(0 0 0 / 18%);
  overflow-wrap: anywhere;
}
.drop {
  position: fixed;
  inset: 12px;
  z-index: 3001;
  display: grid;
  place-items: center;
  pointer-events: none;
  border: 2px dashed var(--accent);
  border-radius: 12px;
  background: var(--accent-wash);
  opacity: 0.94;
  font-size: 20px;
  color: var(--accent);
}
</style>
