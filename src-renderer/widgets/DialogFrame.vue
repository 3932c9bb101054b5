<script setup lang="ts">
import { NButton, NModal } from "naive-ui";

/** `keepsOpen` ignores a click beside it, for a dialog that holds work. */
defineProps<{ show: boolean; title: string; width: string; keepsOpen?: boolean }>();
defineEmits<{ close: [] }>();
</script>

<template>
  <NModal :show="show" :mask-closable="!keepsOpen" @update:show="$emit('close')">
    <div class="card stack" role="dialog" aria-modal="true" :aria-label="title" :style="{ width }">
      <h2 class="clipped">{{ title }}</h2>
      <slot />
      <NButton class="close" size="small" quaternary aria-label="Close" @click="$emit('close')">×</NButton>
    </div>
  </NModal>
</template>

<style scoped>
.card {
  position: relative;
  max-width: 95vw;
  max-height: 96vh;
  overflow-y: auto;
  box-shadow: 0 12px 40px rgb(0 0 0 / 30%);
}
h2 {
  padding-right: 40px;
  font-size: 15px;
}
.close {
  position: absolute;
  top: 10px;
  right: 10px;
}
</style>
