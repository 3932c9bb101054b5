<script setup lang="ts">
import { NButton, NTag } from "naive-ui";
import { computed, ref } from "vue";
import { hasControl, isSet, type Control, type Field } from "./field.ts";
import FoldedOptions from "./FoldedOptions.vue";
import { isWithin, useForm } from "./form.ts";
import OptionField from "./OptionField.vue";

/** The fields of `group`, or those with none, and then a fold for each other group. */
const props = defineProps<{ fields: readonly Field[]; group?: string }>();
const form = useForm();
/** A longer list starts with its cards folded. */
const MOST_OPEN_CARDS = 2;
const added = ref<string>();
const shown = computed(() => props.fields.filter((field) => field.shown));
const folds = computed(() =>
  [...new Set(shown.value.map(({ group }) => group))]
    .filter((title) => title !== props.group)
    .map((title) => ({ title, members: props.fields.filter(({ group }) => group === title) })),
);

function controlsOf(fields: readonly Field[]): Control[] {
  return fields.flatMap((field) => (field.parts ? field.parts.flat() : [field]));
}

/** The refused path, if it is among these or is the object that holds them. The data as a whole is in no fold. */
function refusedAmong(fields: readonly Pick<Field, "path">[]): string | undefined {
  const blamed = form.blamed.value ?? "";
  const isAmong = fields.some(({ path }) => isWithin(blamed, path) || (blamed !== "data" && isWithin(path, blamed)));
  return isAmong ? blamed : undefined;
}

function itemsOf(path: string): unknown[] {
  return (form.get(path) ?? []) as unknown[];
}

function add(path: string, item: object): void {
  added.value = `${path}.${itemsOf(path).length}`;
  form.set(path, [...itemsOf(path), item]);
}

function remove({ path, removed }: Field, index: number): void {
  form.set(itemsOf(path).length > 1 ? `${path}.${index}` : path, undefined);
  removed?.();
}
</script>

<template>
  <div class="fields">
    <template v-for="field in shown.filter((each) => each.group === group)" :key="field.key">
      <component
        :is="card.heading ? FoldedOptions : 'div'"
        v-for="(card, i) in field.cards"
        :key="card.path"
        class="card inset"
        :class="{ stack: !card.heading }"
        v-bind="
          card.heading && {
            startsOpen: itemsOf(field.key).length <= MOST_OPEN_CARDS || added === card.path,
            refused: refusedAmong([card]),
          }
        "
      >
        <template #title
          >{{ card.heading?.[0] }} <span class="muted">{{ card.heading?.[1] }}</span></template
        >
        <FieldList :fields="card.fields" />
        <NButton v-if="card.removal" size="tiny" quaternary @click="remove(field, i)">{{ card.removal }}</NButton>
      </component>
      <NButton v-if="field.addition" size="small" @click="add(field.key, field.addition.item)">{{
        field.addition.label
      }}</NButton>
      <div
        v-for="(block, i) in field.parts?.filter(({ length }) => length > 0)"
        :key="i"
        :class="['pair', { later: i }]"
      >
        <OptionField v-for="part in block" :key="part.path" :field="part" />
      </div>
      <div v-if="field.tags?.length" class="stack">
        <h2 class="eyebrow">{{ field.title }}</h2>
        <div class="row wrap">
          <NTag v-for="(tag, i) in field.tags" :key="i" size="small" closable @close="remove(field, i)">{{ tag }}</NTag>
        </div>
      </div>
      <OptionField v-if="hasControl(field)" :field="field" :style="{ '--share': field.share }" />
    </template>
    <FoldedOptions
      v-for="{ title, members } in folds"
      :key="title"
      class="fold"
      :starts-open="controlsOf(members).some((control) => isSet(form, control))"
      :refused="refusedAmong(members)"
    >
      <template #title>{{ title }}</template>
      <FieldList :fields="members" :group="title" />
    </FoldedOptions>
  </div>
</template>

<style scoped>
.fields {
  display: flex;
  flex-wrap: wrap;
  gap: 12px 10px;
}
/* A field with no neighbour to share its row grows to fill it. */
.fields > * {
  flex: 1 1 calc(var(--share, 1) * 100% - 10px);
  min-width: 0;
}
.fold,
.later {
  border-top: 1px solid var(--rule);
  padding-top: 10px;
}
.later {
  border-top-style: dashed;
}
</style>
