import type { Result, Row } from "../../base/result.ts";
import { formatPercent } from "../../base/text.ts";
import { plot, type Axis, type Chart } from "../../presentation/charts/chart.ts";
import { band, bars, curveInBand, dots, endsOf, fanBands, level, line } from "../../presentation/charts/marks.ts";
import {
  groupedBy,
  numberIn,
  percentBins,
  pointsOf,
  triples,
  type ChartPoint,
} from "../../presentation/charts/points.ts";
import { intervalName } from "../../presentation/text/figures.ts";
import { convergenceChart, driftChart } from "../../presentation/charts/monte-carlo.ts";
import type { Theme } from "../../presentation/charts/theme.ts";

const DRAWN_PATHS: number = 8;

function timeToHorizon({ horizon }: Result["spec"]): Axis {
  return { name: "Time (years)", min: 0, max: Number(horizon) };
}

function fanCharts({ tables, spec }: Result, theme: Theme): Chart[] {
  const [blue, orange] = theme.colours;
  const barrier = spec.barrier as { level: number; on: string } | undefined;
  return groupedBy(tables.fan, "variable").map(([variable, rows], i) => {
    const median = pointsOf(rows, "t", "median");
    const kept = Array.from({ length: DRAWN_PATHS }, (_, path) => tables.paths.filter((row) => row.path === path + 1));
    return {
      id: `fan-${variable}`,
      title: `Paths of ${variable}`,
      wide: i === 0,
      option: plot(theme, timeToHorizon(spec), { name: variable }, [
        ...fanBands(rows, "t", blue),
        ...kept.map((path) =>
          line(undefined, pointsOf(path, "t", variable), theme.muted, { width: 0.7, opacity: 0.7 }),
        ),
        line("Median", median, blue, { width: 2 }),
        ...(barrier?.on.trim() === variable ? [level("Barrier", barrier.level, endsOf(median), orange)] : []),
      ]),
    };
  });
}

function histogramChart({ tables }: Result, theme: Theme): Chart {
  const isAtom = ({ from, to }: Row): boolean => from === 0 && to === 0 && tables.histogram.length > 2;
  const atom = tables.histogram.find(isAtom);
  const bins = percentBins(tables.histogram.filter((row) => !isAtom(row)));
  return {
    id: "histogram",
    title: "Distribution of the payoff",
    note: `${atom ? `${formatPercent(numberIn(atom.share))} of paths pay nothing, and are not drawn. ` : ""}The end bars include all that lies beyond them.`,
    option: plot(theme, { name: "Discounted payoff" }, { name: "Share of paths (%)", min: 0 }, [
      bars("Share of paths (%)", bins, theme.colours[0]),
    ]),
  };
}

/** Plain paths, the pilot's choice, and the four other methods that gain most. */
function methodsChart({ tables }: Result, theme: Theme): Chart {
  const ranked = tables.methods
    .filter(({ method, gain }) => method !== "none" && method !== "auto" && gain !== null)
    .sort((a, b) => numberIn(b.gain) - numberIn(a.gain));
  const names = ["auto", ...ranked.slice(0, 4).map(({ method }) => String(method))];
  const errors = tables.methodErrors.filter(({ halfWidth }) => numberIn(halfWidth) > 0);
  const rowsOf = new Map(groupedBy(errors, "method"));
  const pointsFor = (name: string): ChartPoint[] => pointsOf(rowsOf.get(name) ?? [], "milliseconds", "halfWidth");
  return {
    id: "methods",
    title: "Error against time",
    wide: true,
    note: "Plain paths, the pilot's choice and the best four methods alone. Time is from a fixed table of costs, without the pilot.",
    option: plot(theme, { name: "Time (ms)", type: "log" }, { name: "Half-width of the interval", type: "log" }, [
      line("none", pointsFor("none"), theme.muted, { type: "dashed" }),
      ...names.map((name, i) => line(name, pointsFor(name), theme.colours[i], { width: i === 0 ? 2.6 : 1.6 })),
    ]),
  };
}

function densityChart({ tables }: Result, theme: Theme): Chart {
  return {
    id: "density",
    title: "Density at the horizon",
    note: "By Malliavin's weights, which need no bandwidth.",
    option: plot(theme, { name: String(tables.fan[0].variable), tight: true }, { name: "Density", min: 0 }, [
      line("Density", pointsOf(tables.density, "level", "density"), theme.colours[0]),
    ]),
  };
}

function boundaryChart({ tables, spec }: Result, theme: Theme): Chart {
  const rows = tables.boundary.filter(({ lowest }) => lowest !== null);
  const [[blue, orange], [[variable, fan]]] = [theme.colours, groupedBy(tables.fan, "variable")];
  return {
    id: "boundary",
    title: "Exercise boundary",
    wide: true,
    note: "The levels at which paths were exercised. The edge that faces the start is the boundary; the other is only as far as paths went.",
    option: plot(theme, timeToHorizon(spec), { name: variable }, [
      band("Exercised", triples(rows, "t", "lowest", "highest"), orange),
      ...["lowest", "highest"].map((edge) => ({
        ...line("Edge", pointsOf(rows, "t", edge), orange),
        symbol: "circle",
      })),
      line("Median path", pointsOf(fan, "t", "median"), blue),
    ]),
  };
}

function sweepChart(result: Result, name: string, theme: Theme): Chart {
  const [{ sweep }, { parameter }] = [result.tables, result.spec.sweep as { parameter: string }];
  const known = dots("Known value", pointsOf(sweep, "parameter", "closedForm"), theme.colours[1]);
  return {
    id: "sweep",
    title: `${name} against ${parameter}`,
    note: "Every point uses the same random numbers, so the curve's shape is more precise than its level.",
    wide: true,
    option: plot(theme, { name: parameter, tight: true }, { name }, [
      ...curveInBand("Estimate", intervalName(result), sweep, "parameter", theme),
      ...(sweep.some(({ closedForm }) => closedForm !== null) ? [known] : []),
    ]),
  };
}

export function simulateCharts(result: Result, theme: Theme): Chart[] {
  const { tables, estimates, statistics } = result;
  const name = estimates.price.meaning ?? "Estimate";
  const running = { name, interval: intervalName(result), known: statistics.closedForm };
  const [fan, ...otherFans] = fanCharts(result, theme);
  return [
    "sweep" in tables && sweepChart(result, name, theme),
    "methodErrors" in tables && methodsChart(result, theme),
    "boundary" in tables && boundaryChart(result, theme),
    fan,
    tables.convergence.length > 0 && convergenceChart(tables.convergence, theme, running),
    histogramChart(result, theme),
    ...otherFans,
    "density" in tables && densityChart(result, theme),
    "drift" in tables && driftChart(tables.drift, theme),
  ].filter((chart) => chart !== false);
}
