import { formatPercent } from "../../base/text.ts";
import { alike, plain, pValue, threeDigits } from "../../presentation/text/common-quantities.ts";
import type { Quantities, Quantity } from "../../presentation/text/quantities.ts";

const score: Quantity = { format: (value) => value.toFixed(4) };
const share: Quantity = { format: (value) => formatPercent(value) };
const tails: Quantity = { cells: { lower: "Below", upper: "Above" } };

export const quantities: Quantities = {
  estimates: { expectedLogScore: { title: "Expected log score" }, lead: { title: "Lead over the rival" } },
  statistics: {
    logScore: score,
    rivalLogScore: { ...score, title: "Rival's log score" },
    ...alike(plain, "stepsFitted", "stepsScored", "stepsNotScored", "refits"),
    uniformityPValue: { ...pValue, title: "Uniformity p-value" },
    dieboldMarianoPValue: { ...pValue, title: "Diebold-Mariano p-value" },
  },
  tables: {
    forecasts: {
      columns: {
        lower: { title: "Lower quantile" },
        upper: { title: "Upper quantile" },
        breach: tails,
        transform: { title: "Probability transform" },
        rivalLogDensity: { title: "Rival's log density" },
      },
    },
    breaches: {
      title: "Value-at-risk breaches",
      leading: ["tail", "breaches", "expected", "repeats", "kupiecPValue", "independencePValue", "coveragePValue"],
      columns: {
        tail: tails,
        expected: threeDigits,
        fewest: { title: "Fewest by chance" },
        most: { title: "Most by chance" },
        repeats: { title: "After another" },
        kupiecPValue: { ...pValue, title: "Kupiec p-value" },
        independencePValue: { ...pValue, title: "Christoffersen p-value" },
        coveragePValue: { ...pValue, title: "Joint p-value" },
      },
    },
    transforms: { title: "Probability transforms", columns: alike(share, "share", "low", "high") },
    fits: {
      hasUserColumns: true,
      columns: {
        lastSeen: { title: "Fitted up to" },
        stepsSeen: { title: "Steps seen" },
        isFitted: { title: "Converged", cells: { true: "Yes", false: "No" } },
      },
    },
  },
};
