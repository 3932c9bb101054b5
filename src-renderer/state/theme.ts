import { useOsTheme } from "naive-ui";
import { computed, type ComputedRef } from "vue";
import { darkTheme, lightTheme, type Theme } from "../../core/presentation/charts/theme.ts";

/** Follows the system's light or dark setting. */
export function useChartTheme(): ComputedRef<Theme> {
  const system = useOsTheme();
  return computed(() => (system.value === "dark" ? darkTheme : lightTheme));
}
