import { calibrateSchema } from "../../engines/calibration/options/spec.ts";
import { sourcesOf, withSources } from "../../datasets/selection.ts";
import type { Analysis } from "../../presentation/analysis.ts";
import { calibrateCharts } from "./charts.ts";
import { quantities } from "./quantities.ts";

type Draft = Record<string, unknown>;

/** The flags that say how to read the first file apply to the others too, but for its expiry. */
function withSharedReading(spec: Draft): Draft {
  const [data, ...others] = sourcesOf(spec);
  const read = { ...(data.read as Draft | undefined), expiry: undefined };
  return withSources(
    spec,
    spec.data
      ? [data, ...others.map((other) => ({ ...other, read: { ...read, ...(other.read as Draft | undefined) } }))]
      : [],
  );
}

/** One flag sets the kernel's parameters under collocation, and fixes those of any other model. */
function withOwnParameters({ fixed, ...spec }: Draft): Draft {
  if (fixed === undefined || (spec.model ?? "collocation") === "collocation") return spec;
  const { name } = spec.kernel as Draft;
  return { ...spec, fixed, kernel: name === undefined ? undefined : { name } };
}

export const calibrate: Analysis = {
  name: "calibrate",
  title: "Calibrate",
  order: 3,
  summary: "Fit arbitrage-free local volatility, Heston, Bates, SABR or SVI to a chain.",
  guide:
    "A good fit runs between bid and ask at each expiry, and has no arbitrage. Step through the smiles, and look at the densities: bumps there are noise in the quotes, which more smoothing removes. Trust the local volatility only where there are quotes.",
  input: "options",
  fitsModel: true,
  options: calibrateSchema,
  example: "spx_quotedata.csv --out surface.json",
  fromFlags: (spec) => withSharedReading(withOwnParameters(spec)),
  joinsFiles: ({ eachDay }) => eachDay === true,
  charts: calibrateCharts,
  quantities,
};
