// Every analysis, on one line each.
export { backtest } from "./backtest/definition.ts";
export { calibrate } from "./calibrate/definition.ts";
export { estimate } from "./estimate/definition.ts";
export { joint } from "./joint/definition.ts";
export { longRun } from "./long-run/definition.ts";
export { sample } from "./sample/definition.ts";
export { simulate } from "./simulate/definition.ts";
export { skew } from "./skew/definition.ts";
