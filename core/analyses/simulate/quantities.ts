import { reductionTitles } from "../../engines/simulation/options/reduction.ts";
import * as common from "../../presentation/text/common-quantities.ts";
import type { Quantities } from "../../presentation/text/quantities.ts";

const { alike, fanQuantiles, measured, measurement, plain, roughPercent, threeDigits, years } = common;

export const quantities: Quantities = {
  parameter: (name, { estimates }) => {
    if (name === "price") return { title: estimates.price?.meaning };
    return name.startsWith("d/") ? { title: name } : undefined;
  },
  statistics: {
    ...alike(plain, "paths", "explodedPaths", "closedForm"),
    ...alike(threeDigits, "entropyDelta", "varianceRatio"),
    martingaleDrift: roughPercent,
  },
  tables: {
    sweep: { leading: ["parameter", "value", "stdError", "low", "high", "closedForm"] },
    modelRisk: { leading: ["dynamics", "value", "stdError", "low", "high"] },
    multilevel: { leading: ["substeps", "paths", "value", "stdError"] },
    methods: {
      title: "Methods compared",
      leading: ["method", "value", "stdError", "varianceRatio", "gain", "note"],
      columns: {
        method: { cells: { none: "Plain paths", auto: "The pilot's choice", ...reductionTitles } },
        value: { title: "Estimate", ...measured },
        varianceRatio: threeDigits,
        gain: { title: "Gain for equal cost", ...threeDigits },
      },
    },
    methodErrors: { columns: { milliseconds: { title: "Time", unit: "ms" }, halfWidth: { title: "Half-width" } } },
    paths: { hasUserColumns: true, columns: { t: years } },
  },
  columns: { ...measurement, ...fanQuantiles, t: years, closedForm: plain },
};
