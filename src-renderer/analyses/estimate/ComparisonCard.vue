<script setup lang="ts">
import { NButton } from "naive-ui";
import { computed, ref } from "vue";
import { labelsOf } from "../../../core/analyses/registry.ts";
import type { Cell, Result, Row } from "../../../core/base/result.ts";
import { AUTO } from "../../../core/engines/inference/fit/options.ts";
import { catalogue } from "../../../core/models/catalogue.ts";
import { describeNoise, plainNoise, type Noise } from "../../../core/models/volatility/model.ts";
import { useForm } from "../../fields/form.ts";
import { chooseModel } from "../../forms/fitted-model.ts";
import PlainTable from "../../results/PlainTable.vue";
import TableCard from "../../results/TableCard.vue";

const props = defineProps<{ result: Result }>();
const labels = computed(() => labelsOf(props.result));
const form = useForm();
const FIRST_ROWS = 8;
const TESTED = ["restricted", "general", "restriction", "likelihoodRatio", "pValue"];
const RANKED = ["model", "parameters", "logLikelihood", "method"];
const head = computed(() => labels.value.headings("comparison", RANKED).toSpliced(3, 0, "ΔAIC", "ΔBIC"));
const showsAll = ref(false);
const all = computed(() => props.result.tables.comparison);
const isShown = (row: Row, rank: number): boolean =>
  showsAll.value || rank < FIRST_ROWS || isCurrent(row) || titleOf(row.model) === undefined;
const rows = computed(() => all.value.filter(isShown));
const tests = computed(() =>
  (props.result.tables.nested ?? []).filter(
    ({ restricted, general }) => showsAll.value || [restricted, general].includes(props.result.spec.model as Cell),
  ),
);

function titleOf(name: Cell): string | undefined {
  return catalogue.find((model) => model.name === name)?.title;
}

/** A comparison from before models had a choice of noise holds only diffusions. */
function noiseOf({ volatility, shocks }: Readonly<Record<string, unknown>>): Noise {
  return { volatility: volatility ?? plainNoise.volatility, shocks: shocks ?? plainNoise.shocks } as Noise;
}

function isCurrent(row: Row): boolean {
  const { spec } = props.result;
  if (spec.model === AUTO) return String(row.note).startsWith("Chosen");
  return row.model === spec.model && describeNoise(noiseOf(row)) === describeNoise(noiseOf(spec));
}

function behindBest(row: Row, criterion: "aic" | "bic"): string {
  const best = all.value.find((each) => each[`${criterion}Rank`] === 1)?.[criterion];
  return row[criterion] === null ? "–" : (Number(row[criterion]) - Number(best)).toFixed(1);
}
</script>

<template>
  <TableCard
    :title="labels.tableTitle('comparison')"
    :rows="all"
    :note="`Δ is the distance behind the best: under 2 is a tie and over 10 is decisive. ${tests.length > 0 ? 'A small p-value rejects the simpler model. Fat tails inflate both. ' : ''}Click a model to fit it.`"
  >
    <template #actions>
      <NButton size="tiny" @click="showsAll = !showsAll">{{
        showsAll ? "Show the best" : `Show all ${all.length}`
      }}</NButton>
    </template>
    <PlainTable :head="head" :numeric="[1, 2, 3, 4]">
      <tr v-for="row in rows" :key="String(row.title)" :class="{ current: isCurrent(row) }">
        <th scope="row">
          <NButton
            v-if="titleOf(row.model) && row.bic !== null"
            text
            type="primary"
            size="small"
            @click="chooseModel(form, String(row.model), noiseOf(row))"
            >{{ row.title }}</NButton
          >
          <template v-else>{{ row.title }}</template>
        </th>
        <td class="number">{{ row.parameters }}</td>
        <td class="number">{{ labels.cellText("comparison", row, "logLikelihood") }}</td>
        <td class="number">{{ behindBest(row, "aic") }}</td>
        <td class="number">{{ behindBest(row, "bic") }}</td>
        <td class="muted">{{ [row.method, row.note].filter(Boolean).join("; ") }}</td>
      </tr>
    </PlainTable>
    <PlainTable v-if="tests.length > 0" :head="labels.headings('nested', TESTED)" :numeric="[3, 4]">
      <tr v-for="test in tests" :key="`${test.restricted} ${test.general}`">
        <th scope="row">{{ titleOf(test.restricted) }}</th>
        <td>{{ titleOf(test.general) }}</td>
        <td>{{ test.restriction }}</td>
        <td v-for="column in ['likelihoodRatio', 'pValue']" :key="column" class="number">
          {{ labels.cellText("nested", test, column) }}
        </td>
      </tr>
    </PlainTable>
  </TableCard>
</template>

<style scoped>
.current {
  background: color-mix(in srgb, var(--accent) 9%, transparent);
}
</style>
