<script setup lang="ts">
import { NButton, NInput } from "naive-ui";
import { ref, shallowRef } from "vue";
import { describeError } from "../../core/base/errors.ts";
import type { KnownWorkspace } from "../../src-main/service/contract.ts";
import { api } from "../state/api.ts";
import { useWorkbench } from "../state/store.ts";
import { useCommands } from "../state/commands.ts";
import DialogFrame from "../widgets/DialogFrame.vue";

const workbench = useWorkbench();
const known = shallowRef<KnownWorkspace[]>();
const [name, refusal] = [ref(""), ref("")];
useCommands(() => ({
  workspaces: (): unknown =>
    workbench.attempt(async () => ([known.value, refusal.value] = [await api.workspaces(), ""])),
}));

/** The page loads again once the service has switched. */
function request(work: Promise<void>): void {
  work.then(
    () => (known.value = undefined),
    (error: unknown) => (refusal.value = describeError(error).message),
  );
}
</script>

<template>
  <DialogFrame :show="known !== undefined" title="Workspaces" width="520px" @close="known = undefined">
    <div class="stack">
      <div class="row">
        <NInput
          v-model:value="name"
          size="small"
          placeholder="A name for a new workspace"
          :input-props="{ 'aria-label': 'New workspace' }"
          @keydown.enter="request(api.createWorkspace(name))"
        />
        <NButton size="small" type="primary" :disabled="name.trim() === ''" @click="request(api.createWorkspace(name))"
          >Create</NButton
        >
      </div>
      <p v-if="refusal" class="refusal" role="alert">{{ refusal }}</p>
      <h2 class="eyebrow">Recent</h2>
      <button
        v-for="{ key, name: title, folder } in known"
        :key="key"
        class="card inset tile"
        :aria-current="key === workbench.workspace?.key"
        @click="request(api.openWorkspace(key))"
      >
        <strong>{{ title }}{{ key === workbench.workspace?.key ? " (open)" : "" }}</strong>
        <span class="muted folder">{{ folder }}</span>
      </button>
      <p class="muted">
        To open one that is not listed, start Driftlab with its file. The desktop's File menu can too.
      </p>
    </div>
  </DialogFrame>
</template>

<style scoped>
.refusal {
  color: var(--bad);
}
.folder {
  font-size: 11.5px;
  overflow-wrap: anywhere;
}
</style>
