// From an analysis command's flags to its spec.
import type { Option } from "commander";
import type { Inputs } from "../../core/presentation/analysis.ts";
import { analysisOf } from "../../core/analyses/registry.ts";
import { calibrateCommand } from "../cli/calibrate-command.ts";
import { estimateCommand } from "../cli/estimate-command.ts";
import {
  chainFlags,
  picked,
  readFlags,
  readOptionsFrom,
  runFlags,
  selectionFrom,
  seriesFlags,
  severalSeriesFlags,
  type AnalysisCommand,
  type Flags,
} from "../cli/flags.ts";
import { jointCommand } from "../cli/joint-command.ts";
import { longRunCommand } from "../cli/long-run-command.ts";
import { sampleCommand } from "../cli/sample-command.ts";
import { simulateCommand } from "../cli/simulate-command.ts";
import { skewCommand } from "../cli/skew-command.ts";

const COMMANDS: Readonly<Record<string, () => AnalysisCommand>> = {
  estimate: estimateCommand,
  skew: skewCommand,
  calibrate: calibrateCommand,
  simulate: simulateCommand,
  joint: jointCommand,
  "long-run": longRunCommand,
  sample: sampleCommand,
};

const DATA_FLAGS: Readonly<Record<Exclude<keyof Inputs, "none">, () => Option[]>> = {
  series: seriesFlags,
  "optional-series": seriesFlags,
  "several-series": severalSeriesFlags,
  options: chainFlags,
};

/** Options of the quotes that are also options of reading them. */
export const MARKET_OPTIONS: readonly string[] = ["valuationDate", "expiry", "spot"];

export interface AnalysisFlags extends Omit<AnalysisCommand, "toSpec"> {
  readonly specOf: (flags: Flags, path: string | undefined) => Flags;
}

/** With every flag that the command takes. */
export function analysisFlags(name: string): AnalysisFlags {
  const { input } = analysisOf({ analysis: name });
  const { options, toSpec = (flags): Flags => flags, ...help } = COMMANDS[name]();
  return {
    ...help,
    options: [...options, ...(input === "none" ? [] : [...DATA_FLAGS[input](), ...readFlags()]), ...runFlags()],
    specOf(flags: Flags, path: string | undefined): Flags {
      const own = picked(flags, [...options.map((option) => option.attributeName()), "seed", ...MARKET_OPTIONS]);
      const data = path !== undefined && { data: { path, ...selectionFrom(flags), read: readOptionsFrom(flags) } };
      return { analysis: name, ...toSpec(own, path !== undefined), ...data };
    },
  };
}
