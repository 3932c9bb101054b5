import { Option } from "commander";
import { diffusions } from "../../core/models/catalogue.ts";
import { levelFlag, numberFlag, pairsFlag, toList, type AnalysisCommand, type Flags } from "./flags.ts";

function toSpec({ with: further = [], exchangeRate, ...flags }: Flags): Flags {
  const pairs = further as [path: string, column: string][];
  const others = [...new Set(pairs.map(([path]) => path))].map((path) => ({
    path,
    columns: pairs.flatMap(([own, column]) => (own === path ? column : [])),
  }));
  const series = exchangeRate === undefined ? [] : [{ column: exchangeRate, model: "cir", independent: true }];
  return { ...flags, others, series };
}

export function jointCommand(): AnalysisCommand {
  return {
    description: "correlate several series, count their Brownian motions and fit them jointly",
    example: "oil.csv --columns WTI,Brent --with eurofxref-hist.csv=USD --exchange-rate USD --out joint.json",
    options: [
      pairsFlag("--with <file=column>", "a column of another file; may be repeated", (path, column) => [path, column]),
      new Option("--model <name>", "of each series (default: kinked, where it fits)").choices(
        diffusions.map(({ name }) => name),
      ),
      new Option("--exchange-rate <column>", "fit this series as a CIR process that is independent of the others"),
      numberFlag("--rank <n>", "Brownian motions in the model (default: one for each series)"),
      numberFlag("--window <n>", "steps in each rolling window (default: 60)"),
      numberFlag("--explained <share>", "of the variance, that the motions counted must carry (default: 0.99)"),
      new Option("--pair <a,b>", "for the kernel estimate (default: the first two)").argParser(toList),
      numberFlag("--bandwidth <h>", "of that estimate, in standard deviations (default: cross-validated)"),
      numberFlag("--replicates <n>", "resamples of each window (default: 199)"),
      levelFlag(),
    ],
    toSpec,
  };
}
