<script setup lang="ts">
/** The columns at the places in `numeric` are set to the right. The slot may lay out the rows instead. */
defineProps<{ head: readonly string[]; numeric: readonly number[]; rows?: readonly (readonly string[])[] }>();
</script>

<template>
  <table class="plain">
    <thead>
      <tr>
        <th v-for="(heading, i) in head" :key="i" :class="{ number: numeric.includes(i) }">{{ heading }}</th>
      </tr>
    </thead>
    <tbody>
      <slot>
        <tr v-for="(row, i) in rows" :key="i">
          <td v-for="(text, j) in row" :key="j" :class="{ number: numeric.includes(j) }">{{ text }}</td>
        </tr>
      </slot>
    </tbody>
  </table>
</template>
