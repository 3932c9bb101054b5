// The life of one analysis on screen: its draft is saved as it changes, quick ones rerun, and results are fetched.
import { computed, onScopeDispose, shallowRef, watch, type ComputedRef, type Ref } from "vue";
import type { Result } from "../../core/analyses/result.ts";
import { datasetIdsOf, revisionOf, type DatasetRecord, type Draft } from "../../core/datasets/records.ts";
import type { AnalysisState } from "../../src-main/service/contract.ts";
import { api } from "../api.ts";
import { useWorkbench } from "../store.ts";

/** Milliseconds after the last keystroke. */
const PAUSE: number = 300;

export interface OpenAnalysis {
  readonly draft: Ref<Draft>;
  readonly shown: Ref<{ readonly run: number; readonly result: Result } | undefined>;
  /** Whether the result on screen was made with other options, or from another reading of the data. */
  readonly stale: ComputedRef<boolean>;
  readonly run: () => void;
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
  let queue = Promise.resolve();

  // Requests go one after another, so a run always sees the options that were saved before it.
  const save = (andRun: boolean): void => {
    clearTimeout(timer);
    timer = undefined;
    const spec = draft.value;
    queue = queue.then(() =>
      workbench.attempt(() => api.setSpec(id, spec).then(() => (andRun ? api.run(id) : undefined))),
    );
  };
  watch(draft, (spec) => {
    clearTimeout(timer);
    timer = setTimeout(() => save(isQuick(spec)), PAUSE);
  });
  onScopeDispose(() => timer !== undefined && save(isQuick(draft.value)));

  const fetchResult = async (run: number): Promise<void> => {
    const result = await api.result(run);
    if (props.analysis.lastRun?.id === run) shown.value = { run, result };
  };
  watch(
    () => props.analysis.lastRun?.id,
    (run) => run !== undefined && workbench.attempt(() => fetchResult(run)),
    { immediate: true },
  );

  const stale = computed(() => {
    const { lastRun } = props.analysis;
    const datasets = datasetIdsOf(props.analysis).map((datasetId) =>
      workbench.workspace?.datasets.find((each) => each.id === datasetId),
    );
    const isCurrent = lastRun?.id === shown.value?.run && lastRun?.datasetRevision === revisionOf(datasets);
    return !isCurrent || JSON.stringify(lastRun?.spec) !== JSON.stringify(draft.value);
  });
  return { draft, shown, stale, run: () => save(true) };
}
