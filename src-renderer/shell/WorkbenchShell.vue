<script setup lang="ts">
import { NAlert } from "naive-ui";
import { computed } from "vue";
import AnalysisPanes from "../analyses/AnalysisPanes.vue";
import DatasetPanes from "../datasets/DatasetPanes.vue";
import ImportDialog from "../datasets/ImportDialog.vue";
import { useWorkbench } from "../store.ts";
import { useFileIntake } from "./file-intake.ts";
import WelcomePane from "./WelcomePane.vue";
import WorkspaceList from "./WorkspaceList.vue";

const workbench = useWorkbench();
const { dragging, choose } = useFileIntake();
const upload = computed(() => workbench.workspace?.uploads.at(0));
void workbench.connect();
</script>

<template>
  <div class="shell">
    <WorkspaceList @import="choose" />
    <AnalysisPanes
      v-if="workbench.analysis"
      :key="workbench.analysis.id"
      :analysis="workbench.analysis"
      :dataset="workbench.dataset"
    />
    <DatasetPanes
      v-else-if="workbench.dataset"
      :key="`${workbench.dataset.id}/${workbench.dataset.revision}`"
      :dataset="workbench.dataset"
    />
    <WelcomePane v-else @import="choose" />
    <ImportDialog v-if="upload" :key="upload.id" :upload="upload" />
    <div class="notices stack">
      <NAlert v-if="!workbench.connected" type="warning" title="Reconnecting">
        The service has stopped. Everything stored is safe. If you started it again, open the address that it printed.
      </NAlert>
      <NAlert v-if="workbench.notice" type="error" closable @close="workbench.notice = null">{{
        workbench.notice
      }}</NAlert>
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
