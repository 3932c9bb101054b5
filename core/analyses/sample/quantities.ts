import { alike, measured, measurement, plain, rmse, threeDigits } from "../../presentation/text/common-quantities.ts";
import type { Quantities } from "../../presentation/text/quantities.ts";

export const quantities = (samplerTitles: Readonly<Record<string, string>>): Quantities => ({
  statistics: {
    ...alike(plain, "draws", "exactMean", "exactQuantile", "rejected"),
    ...alike(threeDigits, "samplerError", "tailError"),
  },
  tables: {
    samplers: {
      leading: ["method", "value", "stdError", "error", "acceptance", "nanoseconds", "note"],
      columns: { method: { cells: samplerTitles }, nanoseconds: { title: "Time per draw", unit: "ns" } },
    },
    collocationNodes: { leading: ["node", "probability", "value"] },
    collocationErrors: { columns: { rmse, tailRmse: { title: "RMSE in the tails" } } },
    points: { columns: { u: { title: "First coordinate" }, v: { title: "Second coordinate" } } },
  },
  columns: { ...measurement, error: measured, acceptance: threeDigits },
});
