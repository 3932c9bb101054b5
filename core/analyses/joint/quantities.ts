import { modelsWith, titlesOf } from "../../models/catalogue.ts";
import { alike, logLikelihood, plain, threeDecimals } from "../../presentation/text/common-quantities.ts";
import type { Quantities, Quantity } from "../../presentation/text/quantities.ts";

const brownianDimension: Quantity = { title: "Brownian motions" };

export const quantities: Quantities = {
  parameter: (name) => (name.includes(".") ? { title: name } : undefined),
  estimates: { brownianDimension },
  statistics: { brownianDimension, bandwidth: { unit: "standard deviations" }, observations: plain },
  tables: {
    alignment: {
      leading: ["series", "column", "model", "available", "lost"],
      columns: { logLikelihood, model: { cells: titlesOf(modelsWith("likelihood")) } },
    },
    correlations: {
      leading: ["first", "second", "residual", "low", "high", "plain", "model"],
      columns: alike(threeDecimals, "residual", "low", "high", "plain", "model"),
    },
  },
};
