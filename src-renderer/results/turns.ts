import { onScopeDispose, shallowRef, watch, type ShallowRef } from "vue";

let queue: Promise<void> = Promise.resolve();

/** Follows `source`, but in a task of its own, so that drawing a page of charts never blocks input for long. */
export function useInTurn<T>(source: () => T): Readonly<ShallowRef<T | undefined>> {
  const value = shallowRef<T>();
  let [isQueued, isGone] = [false, false];
  onScopeDispose(() => (isGone = true));
  const take = async (): Promise<void> => {
    if (isGone) return;
    await new Promise((resolve) => setTimeout(resolve));
    isQueued = false;
    if (!isGone) value.value = source();
  };
  watch(source, () => isQueued || ([isQueued, queue] = [true, queue.then(take).catch(reportError)]), {
    immediate: true,
  });
  return value;
}
