<script setup lang="ts">
import { computed } from "vue";
import { estimateLines, intervalHeading, statisticLines } from "../../core/analyses/presentation.ts";
import type { Result } from "../../core/analyses/result.ts";
import MathText from "./MathText.vue";

const props = defineProps<{ result: Result }>();
const SYMBOLS = new Map(
  Object.entries({ kappa: "κ", theta: "θ", sigma: "σ", gamma: "γ", mu: "μ", alpha: "α", threshold: "γ" }),
);
const lines = computed(() => estimateLines(props.result));
const hasErrors = computed(() => lines.value.some(({ stdError }) => stdError !== "–"));
</script>

<template>
  <section class="card stack" aria-label="Answer">
    <MathText class="equation" display :latex="result.equation" />
    <table class="plain estimates">
      <thead>
        <tr>
          <th>Quantity</th>
          <th class="number">Estimate</th>
          <th v-if="hasErrors" class="number">Std error</th>
          <th class="number">{{ intervalHeading(result) }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="line in lines" :key="line.name" :data-estimate="line.name">
          <th scope="row">
            <i v-if="SYMBOLS.has(line.name)" class="symbol">{{ SYMBOLS.get(line.name) }}</i>{{ line.meaning }}
          </th>
          <td class="number value">{{ line.value }}</td>
          <td v-if="hasErrors" class="number">{{ line.stdError }}</td>
          <td class="number" :title="`Method: ${line.method}`">
            {{ line.method === "given" ? "given" : line.interval }}
          </td>
        </tr>
      </tbody>
    </table>
    <p class="verdict" :class="result.verdict.tone">{{ result.verdict.text }}</p>
    <ul v-if="result.warnings.length > 0" class="notes muted" aria-label="Warnings">
      <li v-for="warning in result.warnings" :key="warning.code">{{ warning.message }}</li>
    </ul>
    <dl class="row wrap">
      <div v-for="[label, text] in statisticLines(result)" :key="label">
        <dt class="muted">{{ label }}</dt>
        <dd>{{ text }}</dd>
      </div>
    </dl>
  </section>
</template>

<style scoped>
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
  width: 20px;
  font:
    italic 16px/1 KaTeX_Math,
    serif;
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
