<script setup lang="ts">
import InputField from "../fields/InputField.vue";

/** `replicates` is the default count of bootstrap series, where there is a bootstrap. */
defineProps<{ replicates?: number }>();
</script>

<template>
  <div class="pair">
    <InputField path="level" label="Confidence level" placeholder="0.95" help="Of every interval" />
    <InputField path="seed" label="Seed" placeholder="1" help="Fixes the random draws" />
  </div>
  <InputField
    v-if="replicates"
    path="replicates"
    label="Bootstrap series"
    :placeholder="String(replicates)"
    help="More are steadier, and slower"
  />
</template>
