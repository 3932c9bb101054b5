<script setup lang="ts">
import { computed } from "vue";
import type { Preview } from "../../core/datasets/summary.ts";
import { choicesOf } from "../fields/form.ts";
import InputField from "../fields/InputField.vue";
import SelectField from "../fields/SelectField.vue";

/** Every guess, shown as the value that applies until the user changes it. */
const props = defineProps<{ preview: Preview }>();
const read = computed(() => props.preview.read);
const chain = computed(() => (props.preview.summary?.kind === "options" ? props.preview.summary : undefined));
const encodings = computed(() =>
  choicesOf([
    ...new Set([
      read.value.encoding ?? "utf-8",
      "utf-8",
      "utf-16le",
      "utf-16be",
      "windows-1252",
      "windows-1250",
      "windows-1251",
      "macintosh",
      "shift_jis",
      "gb18030",
      "big5",
      "euc-kr",
    ]),
  ]),
);
const DELIMITERS = choicesOf({
  ",": "Comma",
  ";": "Semicolon",
  tab: "Tab",
  "|": "Pipe",
  space: "Spaces",
  none: "One column",
});
const ORDERS = choicesOf({ "day-first": "Day first", "month-first": "Month first", "year-first": "Year first" });
const UNITS = choicesOf({ decimal: "Decimals", percent: "Percent" });
</script>

<template>
  <div class="pair">
    <SelectField
      path="kind"
      help="Decides the roles"
      label="Holds"
      :fallback="read.kind"
      :choices="choicesOf({ series: 'A series', options: 'Options' })"
    />
    <SelectField
      v-if="preview.sheets.length > 0"
      path="sheet"
      help="One is read"
      label="Sheet"
      hide-error
      :fallback="read.sheet"
      :choices="choicesOf(preview.sheets)"
    />
    <template v-else>
      <SelectField
        path="encoding"
        help="If names look wrong"
        label="Encoding"
        hide-error
        :fallback="read.encoding"
        :choices="encodings"
      />
      <SelectField
        path="delimiter"
        help="Between columns"
        label="Separator"
        hide-error
        :fallback="read.delimiter"
        :choices="DELIMITERS"
      />
    </template>
    <SelectField
      path="decimal"
      help="In the numbers"
      label="Decimal mark"
      hide-error
      :fallback="read.decimal"
      :choices="choicesOf({ '.': 'Point', ',': 'Comma' })"
    />
    <SelectField
      v-if="read.dateOrder || preview.error"
      path="dateOrder"
      help="As in 01/02/2024"
      label="Date order"
      hide-error
      :fallback="read.dateOrder"
      :choices="ORDERS"
    />
    <InputField
      path="headerLine"
      help="0 for none"
      label="Header line"
      :placeholder="read.headerLine === 0 ? 'None' : String(read.headerLine ?? '')"
    />
    <InputField
      v-if="read.earliestYear"
      path="earliestYear"
      help="For two-digit years"
      label="Earliest year"
      :placeholder="String(read.earliestYear)"
    />
    <InputField path="firstLine" help="Skips a preamble" label="First line of data" placeholder="Automatic" />
    <InputField path="lastLine" help="Skips a footer" label="Last line of data" placeholder="Automatic" />
    <template v-if="read.kind === 'options'">
      <InputField
        path="valuationDate"
        help="When it was quoted"
        label="Valuation date"
        kind="text"
        :placeholder="chain?.valuationDate ?? 'YYYY-MM-DD'"
      />
      <InputField path="spot" help="The underlying's price" label="Spot" :placeholder="String(chain?.spot ?? '')" />
      <InputField
        v-if="chain?.expiries === 1 && typeof chain.firstExpiry !== 'number'"
        path="expiry"
        help="Of every quote"
        label="Expiry"
        kind="text"
        :placeholder="chain.firstExpiry ?? 'YYYY-MM-DD'"
      />
      <SelectField
        v-if="read.volatilityUnit"
        path="volatilityUnit"
        help="0.2 or 20"
        label="Volatilities in"
        :fallback="read.volatilityUnit"
        :choices="UNITS"
      />
      <SelectField
        v-if="read.rateUnit"
        path="rateUnit"
        help="0.04 or 4"
        label="Rates in"
        :fallback="read.rateUnit"
        :choices="UNITS"
      />
      <SelectField
        v-if="read.termUnit"
        path="termUnit"
        help="Its unit"
        label="Time to expiry in"
        :fallback="read.termUnit"
        :choices="choicesOf({ years: 'Years', months: 'Months', days: 'Days' })"
      />
      <InputField
        path="strikeScale"
        help="Such as 0.001"
        label="Strikes times"
        :placeholder="String(read.strikeScale ?? 1)"
      />
      <SelectField
        path="priceUnit"
        help="Crypto is in the coin"
        label="Prices in"
        :fallback="read.priceUnit"
        :choices="choicesOf({ currency: 'Currency', underlying: 'The coin' })"
      />
    </template>
  </div>
</template>
