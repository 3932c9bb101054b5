// npm run bench [-- SECTION…]
import { availableParallelism, cpus } from "node:os";
import { benchAccuracy } from "./accuracy.ts";
import { benchBacktest, benchVolatility } from "./arch.ts";
import { benchCalibration } from "./calibration.ts";
import { benchChoices } from "./choices.ts";
import { benchCoverage, benchOwnCoverage } from "./coverage.ts";
import { benchEstimation } from "./estimation.ts";
import { benchIntervals } from "./intervals.ts";
import { benchImport } from "./import.ts";
import { benchLocalVolatility } from "./local-volatility.ts";
import { benchLongRun } from "./long-run.ts";
import { benchPage } from "./page.ts";
import { benchScale } from "./scale.ts";
import { benchSampling } from "./sampling.ts";
import { benchMethods } from "./methods.ts";
import { benchReduction } from "./reduction.ts";
import { benchSimulation } from "./simulation.ts";
import { benchSkew } from "./skew.ts";
import { benchThresholds } from "./thresholds.ts";

const SECTIONS: Readonly<Record<string, () => void | Promise<void>>> = {
  simulation: benchSimulation,
  calibration: benchCalibration,
  "local-volatility": benchLocalVolatility,
  import: benchImport,
  estimation: benchEstimation,
  intervals: benchIntervals,
  coverage: benchCoverage,
  "own-coverage": benchOwnCoverage,
  choices: benchChoices,
  volatility: benchVolatility,
  backtest: benchBacktest,
  reduction: benchReduction,
  methods: benchMethods,
  skew: benchSkew,
  thresholds: benchThresholds,
  "long-run": benchLongRun,
  sampling: benchSampling,
  page: benchPage,
  scale: benchScale,
  accuracy: benchAccuracy,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
if (chosen.some((name) => !Object.hasOwn(SECTIONS, name))) {
  console.error(`The sections are ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(2);
}
console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}. A dash marks a peer or a file that is absent.`,
);
for (const name of chosen) await SECTIONS[name]();
