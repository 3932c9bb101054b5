import { DAY, typicalSetting, volatilityValues } from "../../bench/volatility-series.ts";
import { seriesOf } from "./data.ts";
import { estimate } from "./estimation.ts";

/** Daily prices from a volatility model at its typical values, but for `changes`. */
export function pricesOf(volatility, shocks, rows, seed = 1, changes = {}) {
  const setting = typicalSetting("gbm", volatility, shocks);
  return volatilityValues({ ...setting, truth: { ...setting.truth, ...changes } }, rows, seed);
}

export const fitDaily = (values, spec) => estimate(seriesOf(values, DAY), { model: "gbm", explore: false, ...spec });
