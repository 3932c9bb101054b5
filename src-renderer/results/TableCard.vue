<script setup lang="ts">
import type { Row } from "../../core/base/result.ts";
import TableMenu from "./TableMenu.vue";

/** A short table under a heading. The slot lays it out, and `rows` are what is copied or saved. */
defineProps<{ title: string; rows: readonly Row[]; note?: string }>();
</script>

<template>
  <section class="card" :aria-label="title">
    <div class="row">
      <h2 class="grow">{{ title }}</h2>
      <slot name="actions" />
      <TableMenu :title="title" :rows="rows" />
    </div>
    <div class="stack scrolls-across" tabindex="0"><slot /></div>
    <p v-if="note" class="muted">{{ note }}</p>
  </section>
</template>

<style scoped>
section {
  grid-column: 1 / -1;
  padding-top: 12px;
  font-size: 12.5px;
}
p {
  margin-top: 8px;
  font-size: 11.5px;
}
</style>
