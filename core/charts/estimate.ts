import type { Result } from "../analyses/result.ts";
import { extent } from "../math/statistics.ts";
import { dots, endsOf, level, line, numberIn, plot, pointsOf, timeAxis, type Chart } from "./chart.ts";
import type { Theme } from "./theme.ts";

export function estimateCharts({ tables, conventions, estimates, spec }: Result, theme: Theme): Chart[] {
  const [blue, orange] = theme.colours;
  const time = timeAxis(tables.series, conventions.step);
  const series = pointsOf(tables.series, "time", "value");
  const residuals = pointsOf(tables.residuals, "time", "value");
  const quantiles = pointsOf(tables.qq, "normal", "residual");
  const theta = "theta" in estimates ? estimates.theta.value : NaN;
  const longRun = spec.model === "exp-ou" ? Math.exp(theta) : theta;
  const [least, greatest] = extent(tables.series.map(({ value }) => numberIn(value)));
  const marks =
    longRun >= least && longRun <= greatest ? [level("Long-run level", longRun, endsOf(series), orange)] : [];
  const residualAxis = { name: "Residual (standard deviations)" };
  return [
    {
      id: "series",
      title: "The series",
      wide: true,
      option: plot(theme, time, { name: conventions.series }, [
        line("Observed", series, blue, { width: 1.1 }),
        ...marks,
      ]),
    },
    {
      id: "qq",
      title: "Residuals against the normal law",
      note: "Under a right model the points follow the line. Ends that bend away from it are fat tails.",
      option: plot(theme, { name: "Normal quantile (standard deviations)" }, residualAxis, [
        dots("Residuals", quantiles, blue, 4),
        line(
          "Normal",
          endsOf(quantiles).map((end) => [end, end]),
          orange,
          { type: "dashed" },
        ),
      ]),
    },
    {
      id: "residuals",
      title: "Residuals over time",
      note: "Under a right model they form an even band, with 95% between the dashed lines.",
      option: plot(theme, time, residualAxis, [
        line("Residual", residuals, blue, { width: 0.6 }),
        ...[-1.96, 1.96].map((bound) => level(undefined, bound, endsOf(residuals), orange)),
      ]),
    },
  ];
}
