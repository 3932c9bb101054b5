import { alike, plain, threeDigits, years } from "../../presentation/text/common-quantities.ts";
import type { Quantities } from "../../presentation/text/quantities.ts";

export const densityTitles = { byParts: "By parts", localTime: "Local time", kernel: "Kernel" } as const;

export const quantities: Quantities = {
  statistics: {
    ...alike(plain, "exactMean", "steps"),
    ...alike(threeDigits, "asymptoticVariance", "exactVariance", "varianceRatio"),
    controlSpeed: { unit: "per year", ...threeDigits },
    horizonNeeded: { unit: "years" },
  },
  tables: { densityErrors: { title: "L¹ distance from the exact density", leading: ["estimator", "distance"] } },
  columns: { time: years, estimator: { cells: densityTitles }, distance: threeDigits },
};
