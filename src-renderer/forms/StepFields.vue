<script setup lang="ts">
import { periods } from "../../core/datasets/selection.ts";
import CheckField from "../fields/CheckField.vue";
import { choicesOf } from "../fields/form.ts";
import InputField from "../fields/InputField.vue";
import SelectField from "../fields/SelectField.vue";
</script>

<template>
  <CheckField path="data.log" label="Take logarithms" help="For prices whose moves grow with their level" />
  <SelectField
    path="data.resample"
    label="Resample by"
    none="None"
    :choices="choicesOf(periods)"
    help="Keeps the last observation of each period"
  />
  <InputField
    path="data.dt"
    label="Step (years)"
    placeholder="From the dates"
    help="Such as 1/252. It forces equal steps."
  />
</template>
