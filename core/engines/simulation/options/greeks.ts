import { z } from "zod";
import { choiceOf, optionsIn } from "../../../base/options.ts";

const greekMethodTitles = {
  auto: "Suited to the payoff",
  pathwise: "Pathwise",
  malliavin: "Malliavin weights, localised",
  "likelihood-ratio": "Likelihood ratio",
  differences: "Finite differences",
  "decreasing-differences": "Finite differences, decreasing step",
} as const;

export type GreekMethod = Exclude<keyof typeof greekMethodTitles, "auto">;

const inGreeks = optionsIn("Greeks");

export const greekShape = {
  greeks: inGreeks(z.array(z.string()).max(40).default([]), "Greeks", "Sensitivities, each with its standard error", {
    more: "`delta`, `gamma`, `vega`, or `d/NAME` for a parameter.",
    unset: "None",
  }),
  greekMethod: inGreeks(
    choiceOf(greekMethodTitles).default("auto"),
    "Method",
    "The default suits the smoothness of the payoff",
  ),
};
