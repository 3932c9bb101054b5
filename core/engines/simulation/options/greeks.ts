import { z } from "zod";
import { choiceOf } from "../../../base/options.ts";

export const greekMethodTitles = {
  auto: "Suited to the payoff",
  pathwise: "Pathwise",
  malliavin: "Malliavin weights, localised",
  "likelihood-ratio": "Likelihood ratio",
  differences: "Finite differences",
  "decreasing-differences": "Finite differences, decreasing step",
} as const;

export type GreekMethod = Exclude<keyof typeof greekMethodTitles, "auto">;

export const greekShape = {
  /** "delta", "gamma", "vega", or "d/NAME" for any parameter that a sweep can vary. */
  greeks: z.array(z.string()).max(40).default([]),
  greekMethod: choiceOf(greekMethodTitles).default("auto"),
};
