// Ordinary contracts under the options that choose how they are run.
import type { Case, Spec } from "../case.ts";
import { rounded, type Draw } from "../draw.ts";
import { gbmWalker, singleBarrierCase } from "./barriers.ts";
import { drawRainbow } from "./baskets.ts";
import { drawCurveOption, steadyGbm } from "./curves.ts";
import { drawBond } from "./europeans.ts";
import { geometricAverage } from "./fixings.ts";
import { drawGreek } from "./greeks.ts";
import { drawDates, drawTameMarket } from "./market.ts";
import { optionCase } from "./options.ts";
import { drawHeston } from "./two-factor.ts";
import { drawCev, drawCir, drawGbm, drawOu } from "./underlyings.ts";

const LAYOUTS: readonly string[] = ["sobol", "stratified", "stratified-optimal", "niederreiter", "halton", "faure"];
const SHIFTS: readonly string[] = ["importance", "importance-recursive", "arouna"];
const CONTROLS: readonly string[] = ["control", "control-underlying", "control-brownian", "control-hedge"];

/** A contract whose default steps are exact. */
function drawExact(draw: Draw): Case {
  const market = drawTameMarket(draw, 1);
  return draw.pick([
    (): Case => optionCase(draw, drawGbm(draw, false, market), "ordinary"),
    (): Case => optionCase(draw, drawOu(draw, false), "ordinary"),
    (): Case => optionCase(draw, drawRainbow(draw), "ordinary"),
    (): Case => optionCase(draw, geometricAverage(market, steadyGbm(market, false), drawDates(draw)), "ordinary"),
    (): Case => singleBarrierCase(draw, gbmWalker(market)),
  ])();
}

/** A one-factor contract whose steps may have a bias. */
function drawStepped(draw: Draw): Case {
  const drawModel = draw.pick([drawCev, drawCir, drawOu]);
  return draw.chance(0.2) ? drawCurveOption(draw) : optionCase(draw, drawModel(draw, true), "ordinary");
}

function drawAny(draw: Draw): Case {
  if (draw.chance(0.65)) return drawExact(draw);
  return draw.chance(0.35) ? optionCase(draw, drawHeston(draw, draw.chance(0.3)), "ordinary") : drawStepped(draw);
}

function withOptions(drawn: Case, options: Spec, refusable?: string): Case {
  const said = Object.entries(options).map(([name, value]) => `${name} ${String(value)}`);
  return { ...drawn, title: [drawn.title, ...said].join(", "), spec: { ...drawn.spec, ...options }, refusable };
}

/** A shift is for a payoff on one side, so a strangle is not given one. */
function drawNamedReduction(draw: Draw): Case {
  const drawn = drawAny(draw);
  const shifts = drawn.title.includes("strangle") ? ["antithetic"] : SHIFTS;
  const conditioning = "barrier" in drawn.spec ? ["conditioning"] : ["antithetic"];
  const groups = [LAYOUTS, ["square-root", ...LAYOUTS], shifts, CONTROLS, conditioning];
  const first = draw.pick(draw.pick(groups));
  const second = CONTROLS.includes(first) || draw.chance(0.7) ? [] : ["control"];
  return withOptions(drawn, { varianceReduction: [first, ...second] }, "varianceReduction");
}

function drawSmoothing(draw: Draw): Case {
  const drawn = optionCase(draw, drawGbm(draw, false, drawTameMarket(draw, 1)), "ordinary");
  return withOptions(drawn, { varianceReduction: ["regularisation"] }, "varianceReduction");
}

function drawScheme(draw: Draw): Case {
  const drawn = draw.chance(0.5)
    ? optionCase(draw, drawGbm(draw, draw.chance(0.5), drawTameMarket(draw, 1)), "ordinary")
    : optionCase(draw, draw.pick([drawCir, drawCev])(draw, false), "ordinary");
  const schemes = [
    "euler",
    "milstein",
    ...(drawn.title.startsWith("cir") ? ["implicit", "quadratic-exponential"] : []),
  ];
  return withOptions(drawn, { scheme: draw.pick(schemes) }, "scheme");
}

/** The target decides the paths. */
function drawTarget(draw: Draw): Case {
  const drawn = draw.chance(0.5) ? drawAny(draw) : drawStepped(draw);
  const spec = Object.fromEntries(Object.entries(drawn.spec).filter(([name]) => name !== "paths"));
  return withOptions({ ...drawn, spec }, { targetError: rounded(drawn.truth.value * draw.scale(0.004, 0.02), 2) });
}

function drawGreekMethod(draw: Draw): Case {
  const greekMethod = draw.pick(["pathwise", "malliavin", "likelihood-ratio", "differences", "decreasing-differences"]);
  return withOptions(drawGreek(draw), { greekMethod }, "greekMethod");
}

const KINDS: readonly { readonly weight: number; readonly draw: (draw: Draw) => Case }[] = [
  { weight: 20, draw: (draw) => withOptions(drawAny(draw), { varianceReduction: "none" }) },
  { weight: 36, draw: drawNamedReduction },
  { weight: 2, draw: drawSmoothing },
  { weight: 10, draw: drawScheme },
  { weight: 14, draw: drawTarget },
  { weight: 6, draw: drawGreekMethod },
  { weight: 6, draw: (draw) => withOptions(drawStepped(draw), { extrapolate: true }) },
  { weight: 2, draw: (draw) => withOptions(drawBond(draw), { integration: "bridge" }) },
  { weight: 4, draw: (draw) => withOptions(drawStepped(draw), { substeps: draw.pick([2, 4, 8, 16, 50]) }) },
];

export function drawMethod(draw: Draw): Case {
  return draw.weighted(KINDS).draw(draw);
}
