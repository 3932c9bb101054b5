import { choiceOf, option } from "../../base/options.ts";
import type { Component } from "./component.ts";
import { volatilityProcesses } from "./processes.ts";
import { shockKinds } from "./shock-kinds.ts";

function titlesOf<Key extends string>(components: Readonly<Record<Key, Component>>): Record<Key, string> {
  const entries = Object.entries<Component>(components).map(([key, { title }]) => [key, title]);
  return Object.fromEntries(entries) as Record<Key, string>;
}

export const volatilitySchema = option(
  choiceOf(titlesOf(volatilityProcesses)).optional(),
  "Volatility",
  "How it moves from step to step",
  { unset: "Constant" },
);

export const shocksSchema = option(choiceOf(titlesOf(shockKinds)).optional(), "Shocks", "The law of a step's noise", {
  unset: "Normal",
});
