import { computed, type ComputedRef } from "vue";
import type { Row } from "../../../core/base/result.ts";
import type { Exclusion } from "../../../core/engines/calibration/options.ts";
import { useForm } from "../../fields/form.ts";

export interface Exclusions {
  readonly list: ComputedRef<readonly Exclusion[]>;
  /** One quote of an expiry, or all of it. */
  readonly leaveOut: (expiry: Row, strike?: number) => void;
  readonly restore: (index: number) => void;
}

export function useExclusions(): Exclusions {
  const form = useForm();
  const list = computed(() => (form.get("exclude") ?? []) as Exclusion[]);
  const store = (exclusions: readonly object[]): void =>
    form.set("exclude", exclusions.length > 0 ? exclusions : undefined);
  return {
    list,
    leaveOut: ({ expiry, root }, strike) =>
      store([...list.value, { expiry, ...(root !== null && { root }), ...(strike !== undefined && { strike }) }]),
    restore: (index) => store(list.value.toSpliced(index, 1)),
  };
}
