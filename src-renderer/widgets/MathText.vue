<script setup lang="ts">
import katex from "katex";
import { useTemplateRef, watchPostEffect } from "vue";

const props = defineProps<{ latex: string; display?: boolean }>();
const element = useTemplateRef<HTMLElement>("element");
watchPostEffect(() => {
  if (element.value)
    katex.render(props.latex, element.value, {
      displayMode: props.display,
      fleqn: true,
      throwOnError: false,
      strict: false,
    });
});
</script>

<template>
  <span ref="element" />
</template>
