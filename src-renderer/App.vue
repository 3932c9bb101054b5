<script setup lang="ts">
import { NConfigProvider, darkTheme, useOsTheme, type GlobalThemeOverrides } from "naive-ui";
import { computed } from "vue";
import { FONT } from "../core/presentation/charts/theme.ts";
import WorkbenchShell from "./shell/WorkbenchShell.vue";
import { useChartTheme } from "./state/theme.ts";

const system = useOsTheme();
const palette = useChartTheme();
const overrides = computed((): GlobalThemeOverrides => {
  const {
    colours: [primary],
    surface,
    muted,
    text,
  } = palette.value;
  const accents = {
    primaryColor: primary,
    primaryColorHover: primary,
    primaryColorPressed: primary,
    primaryColorSuppl: primary,
  };
  const sizes = { fontSize: "13px", fontSizeSmall: "13px", fontSizeMedium: "13px", borderRadius: "5px" };
  return {
    common: {
      ...accents,
      ...sizes,
      fontFamily: FONT,
      modalColor: surface,
      cardColor: surface,
      placeholderColor: muted,
      textColor2: text,
    },
  };
});
</script>

<template>
  <NConfigProvider abstract :theme="system === 'dark' ? darkTheme : null" :theme-overrides="overrides">
    <WorkbenchShell />
  </NConfigProvider>
</template>
