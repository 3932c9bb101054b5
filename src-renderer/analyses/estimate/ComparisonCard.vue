<script setup lang="ts">
import { NButton } from "naive-ui";
import { computed, ref } from "vue";
import { cellText } from "../../../core/presentation/text/figures.ts";
import type { Cell, Result, Row } from "../../../core/base/result.ts";
import { diffusions } from "../../../core/models/catalogue.ts";
import { useForm } from "../../fields/form.ts";
import TableCard from "../../results/TableCard.vue";
import { chooseModel } from "./choose-model.ts";

const props = defineProps<{ result: Result }>();
const form = useForm();
const FIRST_ROWS = 8;
const showsAll = ref(false);
const all = computed(() => props.result.tables.comparison);
const isShown = (row: Row, rank: number): boolean =>
  showsAll.value || rank < FIRST_ROWS || row.model === props.result.spec.model || titleOf(row.model) === undefined;
const rows = computed(() => all.value.filter(isShown));
const tests = computed(() =>
  (props.result.tables.nested ?? []).filter(
    ({ restricted, general }) => showsAll.value || [restricted, general].includes(props.result.spec.model as Cell),
  ),
);

function titleOf(name: Cell): string | undefined {
  return diffusions.find((model) => model.name === name)?.title;
}

function behindBest(row: Row, criterion: "aic" | "bic"): string {
  const best = all.value.find((each) => each[`${criterion}Rank`] === 1)?.[criterion];
  return row[criterion] === null ? "–" : (Number(row[criterion]) - Number(best)).toFixed(1);
}
</script>

<template>
  <TableCard
    title="Models compared"
    :rows="all"
    note="Δ is the distance behind the best: under 2 is a tie and over 10 is decisive. A small p-value rejects the simpler model. Fat tails inflate both. Click a model to fit it."
  >
    <template #actions>
      <NButton size="tiny" @click="showsAll = !showsAll">{{
        showsAll ? "Show the best" : `Show all ${all.length}`
      }}</NButton>
    </template>
    <table class="plain">
      <thead>
        <tr>
          <th>Model</th>
          <th v-for="heading in ['Parameters', 'Log-likelihood', 'ΔAIC', 'ΔBIC']" :key="heading" class="number">
            {{ heading }}
          </th>
          <th>Likelihood</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="row in rows" :key="String(row.model)" :class="{ current: row.model === result.spec.model }">
          <th scope="row">
            <NButton
              v-if="titleOf(row.model) && row.bic !== null"
              text
              type="primary"
              size="small"
              @click="chooseModel(form, String(row.model))"
              >{{ row.title }}</NButton
            >
            <template v-else>{{ row.title }}</template>
          </th>
          <td class="number">{{ row.parameters }}</td>
          <td class="number">{{ cellText("logLikelihood", row.logLikelihood) }}</td>
          <td class="number">{{ behindBest(row, "aic") }}</td>
          <td class="number">{{ behindBest(row, "bic") }}</td>
          <td class="muted">{{ [row.method, row.note].filter(Boolean).join("; ") }}</td>
        </tr>
      </tbody>
    </table>
    <table v-if="tests.length > 0" class="plain">
      <thead>
        <tr>
          <th>Simpler model</th>
          <th>Within</th>
          <th>Restriction</th>
          <th class="number">Likelihood ratio</th>
          <th class="number">p-value</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="test in tests" :key="`${test.restricted} ${test.general}`">
          <th scope="row">{{ titleOf(test.restricted) }}</th>
          <td>{{ titleOf(test.general) }}</td>
          <td>{{ test.restriction }}</td>
          <td v-for="column in ['likelihoodRatio', 'pValue']" :key="column" class="number">
            {{ cellText(column, test[column]) }}
          </td>
        </tr>
      </tbody>
    </table>
  </TableCard>
</template>

<style scoped>
.current {
  background: color-mix(in srgb, var(--accent) 9%, transparent);
}
</style>
