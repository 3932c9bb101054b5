// The life of one analysis on screen: its draft is saved as it changes, quick ones rerun, and results are fetched.
import { computed, onScopeDispose, shallowRef, watch, type ComputedRef, type Ref } from "vue";
import type { Result } from "../../core/base/result.ts";
import {
  datasetIdsOf,
  revisionOf,
  type DatasetRecord,
  type Draft,
  type RunRecord,
} from "../../core/datasets/records.ts";
import type { AnalysisState } from "../../src-main/service/contract.ts";
import { api } from "../state/api.ts";
import { useWorkbench } from "../state/store.ts";

/** Milliseconds after the last keystroke. */
const PAUSE: number = 180;

export interface OpenAnalysis {
  readonly draft: Ref<Draft>;
  readonly shown: Ref<{ readonly run: RunRecord; readonly result: Result } | undefined>;
  /** Whether the result on screen was made with other options, or from another reading of the data. */
  readonly stale: ComputedRef<boolean>;
  readonly run: () => void;
  /** Takes up an earlier run's options, and shows its result. */
  readonly restore: (run: RunRecord) => Promise<void>;
}

function isSame(a: Draft, b: Draft): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

export function useOpenAnalysis(
  props: { analysis: AnalysisState; dataset?: DatasetRecord },
  isQuick: (spec: Draft) => boolean,
): OpenAnalysis {
  const workbench = useWorkbench();
  const { id } = props.analysis;
  const draft = shallowRef(props.analysis.spec);
  const shown: OpenAnalysis["shown"] = shallowRef();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let [queue, saving] = [Promise.resolve(), 0];
  let adopted: Draft | undefined;

  // Requests go one after another, so a run always sees the options that were saved before it.
  const save = (andRun: boolean): void => {
    clearTimeout(timer);
    timer = undefined;
    const spec = draft.value;
    saving++;
    queue = queue.then(async () => {
      await workbench.attempt(() => api.setSpec(id, spec).then(() => (andRun ? api.run(id) : undefined)));
      saving--;
    });
  };
  watch(draft, (spec) => {
    clearTimeout(timer);
    timer = spec === adopted ? undefined : setTimeout(() => save(isQuick(spec)), PAUSE);
  });
  // A refresh, or another page, may change the stored options. They are taken up unless the user has changed them too.
  watch(
    () => props.analysis.spec,
    (stored, before) => {
      if (saving === 0 && timer === undefined && isSame(before, draft.value) && !isSame(stored, before))
        draft.value = adopted = stored;
    },
  );
  onScopeDispose(() => timer !== undefined && save(isQuick(draft.value)));

  // What was typed while the service was away is saved when it is back.
  watch(
    () => workbench.connected,
    (connected) => connected && !isSame(draft.value, props.analysis.spec) && save(isQuick(draft.value)),
  );

  let wanted: RunRecord | null = null;
  const show = (run: RunRecord | null): Promise<void> =>
    workbench.attempt(async () => {
      wanted = run;
      const fetched = run ? { run, result: await api.result(run.id) } : undefined;
      if (wanted === run) shown.value = fetched;
    });
  watch(
    () => props.analysis.lastRun?.id,
    () => show(props.analysis.lastRun),
    { immediate: true },
  );

  const stale = computed(() => {
    const datasets = datasetIdsOf(props.analysis).map((datasetId) =>
      workbench.workspace?.datasets.find((each) => each.id === datasetId),
    );
    return shown.value?.run.datasetRevision !== revisionOf(datasets) || !isSame(shown.value.run.spec, draft.value);
  });
  return { draft, shown, stale, run: () => save(true), restore: (run) => ((draft.value = run.spec), show(run)) };
}
