<script setup lang="ts">
import { computed } from "vue";
import { labelsOf } from "../../core/analyses/registry.ts";
import { estimateLines, intervalHeading, otherWarnings, statisticLines } from "../../core/presentation/text/figures.ts";
import { estimateRows } from "../../core/presentation/text/result-tables.ts";
import type { Result } from "../../core/base/result.ts";
import MathText from "../widgets/MathText.vue";
import TableMenu from "./TableMenu.vue";

const props = defineProps<{ result: Result }>();
const labels = computed(() => labelsOf(props.result));
const lines = computed(() => estimateLines(labels.value));
const warnings = computed(() => otherWarnings(props.result));
const hasCorrections = computed(() => lines.value.some(({ corrected }) => corrected !== ""));
const hasErrors = computed(() => lines.value.some(({ stdError }) => stdError !== "–"));
</script>

<template>
  <section class="card stack" aria-label="Answer">
    <div class="row top">
      <MathText class="equation grow" display tabindex="0" :latex="result.equation" />
      <TableMenu title="Estimates" :rows="estimateRows(result)" />
    </div>
    <table class="plain estimates">
      <thead>
        <tr>
          <th>Quantity</th>
          <th class="number">Estimate</th>
          <th v-if="hasCorrections" class="number" title="With the small-sample bias taken out">Corrected</th>
          <th v-if="hasErrors" class="number">Std error</th>
          <th class="number">{{ intervalHeading(result) }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="line in lines" :key="line.name" :data-estimate="line.name">
          <th scope="row">
            <MathText v-if="line.symbol" class="symbol" :latex="line.symbol" />{{ line.meaning || line.heading }}
          </th>
          <td class="number value">{{ line.value }}</td>
          <td v-if="hasCorrections" class="number">{{ line.corrected }}</td>
          <td v-if="hasErrors" class="number">{{ line.stdError }}</td>
          <td class="number" :title="`Method: ${line.method}`">
            {{ line.interval }}
          </td>
        </tr>
      </tbody>
    </table>
    <p class="verdict" :class="result.verdict.tone">{{ result.verdict.text }}</p>
    <ul v-if="warnings.length > 0" class="notes muted" aria-label="Warnings">
      <li v-for="(warning, i) in warnings" :key="i">{{ warning.message }}</li>
    </ul>
    <dl class="row wrap">
      <div v-for="[label, text] in statisticLines(labels)" :key="label">
        <dt class="muted">{{ label }}</dt>
        <dd>{{ text }}</dd>
      </div>
    </dl>
  </section>
</template>

<style scoped>
.top {
  align-items: start;
}
.equation {
  overflow-x: auto;
  overflow-y: hidden;
  font-size: 14px;
}
.equation :deep(.katex-display) {
  margin: 4px 0;
}
.equation :deep(.katex-display.fleqn > .katex) {
  padding-left: 0;
}
.symbol {
  display: inline-block;
  min-width: 22px;
  padding-right: 8px;
}
table.plain td.value {
  font-weight: 640;
}
.verdict {
  --tone: var(--muted);
  padding: 8px 12px;
  border-left: 3px solid var(--tone);
  border-radius: 0 5px 5px 0;
  background: color-mix(in srgb, var(--tone) 9%, transparent);
  font-weight: 520;
}
.good {
  --tone: var(--good);
}
.caution {
  --tone: var(--caution);
}
ul {
  font-size: 12px;
}
dl {
  margin: 0;
  gap: 6px 22px;
  padding-top: 10px;
  border-top: 1px solid var(--rule);
}
dt {
  font-size: 11px;
}
dd {
  margin: 0;
}
</style>
