import type { Result, Row } from "../../base/result.ts";
import { formatPercent } from "../../base/text.ts";
import { numberIn, plot, pointsOf, triples, type Chart, type Point } from "../../presentation/charts/chart.ts";
import { band, bars, dots, endsOf, fanBands, level, line } from "../../presentation/charts/marks.ts";
import { convergenceChart, driftChart } from "../../presentation/charts/monte-carlo.ts";
import type { Theme } from "../../presentation/charts/theme.ts";

const DRAWN_PATHS: number = 8;

function fanCharts({ tables, spec }: Result, theme: Theme): Chart[] {
  const [blue, orange] = theme.colours;
  const barrier = spec.barrier as { level: number; on: string } | undefined;
  return [...new Set(tables.fan.map(({ variable }) => String(variable)))].map((variable, i) => {
    const rows = tables.fan.filter((row) => row.variable === variable);
    const median = pointsOf(rows, "t", "median");
    const kept = Array.from({ length: DRAWN_PATHS }, (_, path) => tables.paths.filter((row) => row.path === path + 1));
    return {
      id: `fan-${variable}`,
      title: `Paths of ${variable}`,
      wide: i === 0,
      option: plot(theme, { name: "Time (years)", min: 0, max: numberIn(spec.horizon as number) }, { name: variable }, [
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
  const bins = triples(
    tables.histogram.filter((row) => !isAtom(row)),
    "from",
    "to",
    "share",
  ).map(([from, to, share]) => [from, to, 100 * share] as const);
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
  const pointsFor = (name: string): Point[] =>
    pointsOf(
      tables.methodErrors.filter(({ method, halfWidth }) => method === name && numberIn(halfWidth) > 0),
      "milliseconds",
      "halfWidth",
    );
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
  return {
    id: "boundary",
    title: "Exercise boundary",
    wide: true,
    note: "The levels at which paths were exercised. The edge that faces the start is the boundary; the other is only as far as paths went.",
    option: plot(
      theme,
      { name: "Time (years)", min: 0, max: numberIn(spec.horizon as number) },
      { name: String(tables.fan[0].variable) },
      [
        band("Exercised", triples(rows, "t", "lowest", "highest"), theme.colours[1]),
        ...["lowest", "highest"].map((edge) => ({
          ...line("Edge", pointsOf(rows, "t", edge), theme.colours[1]),
          symbol: "circle",
        })),
        line(
          "Median path",
          pointsOf(
            tables.fan.filter(({ variable }) => variable === tables.fan[0].variable),
            "t",
            "median",
          ),
          theme.colours[0],
        ),
      ],
    ),
  };
}

export function simulateCharts(result: Result, theme: Theme): Chart[] {
  const { tables, estimates, statistics, spec } = result;
  const name = estimates.price.meaning ?? "Estimate";
  const interval = `${formatPercent(spec.level as number, 4)} interval`;
  const [fan, ...otherFans] = fanCharts(result, theme);
  const charts = [
    fan,
    ...(tables.convergence.length > 0
      ? [convergenceChart(tables.convergence, theme, { name, interval, known: statistics.closedForm })]
      : []),
    histogramChart(result, theme),
    ...otherFans,
  ];
  if ("boundary" in tables) charts.unshift(boundaryChart(result, theme));
  if ("methodErrors" in tables) charts.unshift(methodsChart(result, theme));
  if ("density" in tables) charts.push(densityChart(result, theme));
  if ("drift" in tables) charts.push(driftChart(tables.drift, theme));
  if (!("sweep" in tables)) return charts;
  const { parameter } = spec.sweep as { parameter: string };
  const known = tables.sweep.some(({ closedForm }) => closedForm !== null)
    ? [dots("Known value", pointsOf(tables.sweep, "parameter", "closedForm"), theme.colours[1])]
    : [];
  const curve = [
    band(interval, triples(tables.sweep, "parameter", "low", "high"), theme.colours[0]),
    line("Estimate", pointsOf(tables.sweep, "parameter", "value"), theme.colours[0]),
    ...known,
  ];
  const note = "Every point uses the same random numbers, so the curve's shape is more precise than its level.";
  return [
    {
      id: "sweep",
      title: `${name} against ${parameter}`,
      note,
      wide: true,
      option: plot(theme, { name: parameter, tight: true }, { name }, curve),
    },
    ...charts,
  ];
}
