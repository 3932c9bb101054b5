import { countOf, formatNumber, formatPercent, listOf } from "../../base/text.ts";
import { gather, type Context } from "../../base/context.ts";
import { withoutEmpty, type Row } from "../../base/result.ts";
import { refuse } from "../../base/errors.ts";
import { spreadIndices } from "../../numerics/math/statistics.ts";
import type { Series } from "../../datasets/dataset.ts";
import { timeLabel } from "../../datasets/time.ts";
import { seriesConventions, timeTable } from "../../datasets/series-tables.ts";
import { shiftDoubts } from "./shifts.ts";
import { alignedLatex, systemLatex } from "../../engines/simulation/run/describe.ts";
import { systemOf } from "../../engines/simulation/system/system.ts";
import { doubleLogWarnings } from "../../engines/inference/logarithms.ts";
import type { Outcome, Runner } from "../../presentation/analysis.ts";
import { align, indexOfSeries, type Member } from "./align.ts";
import { correlationsOf, brownianDimension, eigenvalueTask, meanSpectrum, sliceOf, type Moves } from "./covariation.ts";
import { kernelMatrix } from "./kernel-matrix.ts";
import {
  correlationInterval,
  fitMargin,
  marginCovariance,
  marginEstimates,
  marginWarnings,
  noiseCorrelations,
  residualCorrelations,
  systemToSimulate,
} from "./model.ts";
import type { JointSpec } from "./definition.ts";

const [EIGENVALUE_WINDOWS, CORRELATION_WINDOWS]: readonly number[] = [80, 200];

/** Of the series `lead` with each other one. */
function correlationProcesses(members: readonly Member[], moves: Moves, lead: number, window: number): Row[] {
  const { times, timeKind } = members[0];
  return members.flatMap(({ name }, i) =>
    spreadIndices(window, moves[0].length, i === lead ? 0 : CORRELATION_WINDOWS).map((end) => {
      const [cumulative, rolling] = [0, end - window].map(
        (from) => correlationsOf(sliceOf([moves[lead], moves[i]], from, end))[0][1],
      );
      return { series: name, time: timeLabel(times[end], timeKind), cumulative, rolling };
    }),
  );
}

export async function run(spec: JointSpec, datasets: readonly Series[], context: Context): Promise<Outcome<JointSpec>> {
  const { members, shared, warnings: dataWarnings } = align(datasets, spec);
  const [{ times, timeKind, clock }, names] = [members[0], members.map(({ name }) => name)];
  const moves = members.map(({ values }) => clock.steps.map((dt, n) => (values[n + 1] - values[n]) / Math.sqrt(dt)));
  const steps = clock.steps.length;
  const window = spec.window ?? Math.min(steps, Math.max(60, 6 * members.length));
  if (window > steps || window < members.length) {
    const message = `The window is ${window} steps, but it must lie between ${members.length}, the count of series, and ${steps}.`;
    refuse("window", message);
  }
  const pair = [...new Set([...spec.pair.map((name) => indexOfSeries(members, name, "pair")), 0, 1])].slice(0, 2);
  const margins = members.map((member, i) => {
    context.progress({ fraction: (0.5 * i) / members.length, message: `Fitting ${member.name}` });
    return fitMargin(member, spec);
  });
  const [plain, measured] = [correlationsOf(moves), residualCorrelations(margins)];
  const noise = noiseCorrelations(measured, margins, spec.rank);
  const model = systemToSimulate(margins, noise, spec.data.log);
  const system = systemOf({ model, rate: 0, riskNeutral: false, dividendYield: 0 });
  const ends = spreadIndices(window, steps, EIGENVALUE_WINDOWS);
  const { replicates, level, seed, explained } = spec;
  const work = { task: eigenvalueTask, input: { moves, ends, window, replicates, level, seed }, count: ends.length };
  const rolling = await gather(context, work, { message: "Resampling the eigenvalues", from: 0.5 });
  const ranked = meanSpectrum(moves, window, level);
  const dimension = brownianDimension(ranked, explained);
  const kernel = kernelMatrix(
    pair.map((i) => members[i].values),
    pair.map((i) => moves[i]),
    spec.bandwidth,
  );
  const warnings = [...doubleLogWarnings(margins[0].fit, spec.data.log), ...marginWarnings(margins)];
  const carried = (rank: number): string => formatPercent(ranked[rank - 1].cumulative);
  return {
    spec: { ...spec, window, pair: pair.map((i) => names[i]) },
    title: `Joint model of ${listOf(names, "and", 6)}`,
    equation: alignedLatex([...systemLatex(system), String.raw`d\langle W_i, W_j \rangle = \rho_{ij}\,dt`]),
    verdict: {
      tone: warnings.length > 0 ? "caution" : "good",
      text: `The ${members.length} series need ${countOf(dimension.value, "Brownian motion")} to carry ${formatPercent(explained)} of their variance. One alone carries ${carried(1)}${members.length > 2 ? `, and two carry ${carried(2)}` : ""}.`,
    },
    estimates: {
      brownianDimension: dimension,
      ...Object.fromEntries(margins.flatMap((margin) => marginEstimates(margin, level))),
    },
    covariance: marginCovariance(margins),
    statistics: {
      brownianDimension: dimension.value,
      observations: times.length,
      bandwidth: Number(kernel.bandwidth.toPrecision(3)),
    },
    conventions: {
      ...seriesConventions(members[0]),
      series: listOf(
        members.map(({ label }) => label),
        "and",
        members.length,
      ),
      eigenvalues: `Of the covariation over ${formatNumber(window)} steps, with each series on its own scale, averaged over windows that do not overlap.`,
      correlation: `The model's is that of the residuals' ranks${spec.rank === undefined ? "" : `, cut to rank ${spec.rank}`}. The plain one is that of the moves.`,
      uncertainty: "Wald intervals, from each series' own fit. Estimate has sharper ones for a speed, and the checks.",
    },
    warnings: [...shiftDoubts(members), ...dataWarnings, ...warnings],
    tables: withoutEmpty({
      alignment: margins.map(({ member: { name, column, available, options }, fit }) => ({
        ...{ series: name, column, model: fit.model.name, independent: options?.independent ?? false },
        ...{ available, lost: available - shared, logLikelihood: fit.logLikelihood },
      })),
      spectrum: ranked.map((row) => ({ ...row })),
      correlations: names.flatMap((first, i) =>
        names.slice(0, i).map((second, j) => {
          const [low, high] = correlationInterval(measured[i][j], steps, level);
          return { first, second, plain: plain[i][j], residual: measured[i][j], low, high, model: noise[i][j] };
        }),
      ),
      correlationProcesses: correlationProcesses(members, moves, pair[0], window),
      eigenvalues: rolling.flatMap((shares, w) =>
        shares.map((own, i) => ({ time: timeLabel(times[ends[w]], timeKind), rank: i + 1, ...own })),
      ),
      diffusionMatrix: kernel.rows,
      series: members.flatMap(({ name, values }) =>
        timeTable(times, values, timeKind, 1500).map((row) => ({ series: name, ...row })),
      ),
    }),
    model,
  };
}

export const tasks: Runner["tasks"] = [eigenvalueTask];
