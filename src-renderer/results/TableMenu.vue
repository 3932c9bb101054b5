<script setup lang="ts">
import type { Row } from "../../core/base/result.ts";
import MenuButton from "../widgets/MenuButton.vue";
import { tableActions } from "./table-actions.ts";

defineProps<{ title: string; rows: readonly Row[] }>();
</script>

<template>
  <MenuButton :label="`Copy or save the table ${title}`" :items="tableActions(title, () => rows)" />
</template>
