import { Option } from "commander";
import { dynamicsNames, kernelNames, maps } from "../../core/models/surface/spec.ts";
import { numberFlag, parameterPairs, parametersIn, toNumber, type AnalysisCommand } from "./flags.ts";

/** `2024-03-15`, or `2024-03-15:4700` for one strike. */
function toExclusion(text: string, earlier: unknown[] = []): unknown[] {
  const [expiry, ...strike] = text.split(":");
  return [...earlier, { expiry: Number(expiry) || expiry, ...(strike.length > 0 && { strike: toNumber(strike[0]) }) }];
}

export function calibrateCommand(): AnalysisCommand {
  return {
    description: "calibrate local volatility to option quotes",
    example: "spx_quotedata.csv --out surface.json",
    options: [
      new Option("--map <name>", "the collocation map (default: spline)").choices(maps),
      numberFlag("--smoothing <0…1>", "trade fit for smoothness (default: 0.5)"),
      new Option("--underlying <name>", "which to fit, if the file has several (default: the most quoted)"),
      numberFlag("--rate <r>", "the interest rate, as a decimal, where parity cannot give it"),
      numberFlag("--dividend-yield <q>", "the dividend yield, likewise"),
      new Option("--exercise <style>", "the exercise style (default: auto)").choices(["auto", "european", "american"]),
      new Option("--exclude <expiry[:strike]>", "leave out an expiry or a quote; may be repeated").argParser(
        toExclusion,
      ),
      numberFlag("--nodes <n>", "the Lagrange map's nodes (default: 6)"),
      numberFlag("--tail-probability <p>", "stretch the grid so that no node is further out than this"),
      new Option("--kernel <name>", "the process X of S = g(t, X) (default: brownian)").choices(kernelNames),
      parameterPairs("--set <name=value>", "a parameter of the kernel; may be repeated"),
      new Option("--reprice <dynamics>", "reprice the quotes by Monte Carlo").choices(dynamicsNames),
      numberFlag("--paths <n>", "paths for each expiry repriced (default: 200000)"),
    ],
    toSpec: ({ set, kernel, ...flags }) => ({ ...flags, kernel: { name: kernel, parameters: parametersIn(set) } }),
  };
}
