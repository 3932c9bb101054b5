import { DriftlabError, refuse } from "../../base/errors.ts";
import { intrinsicValue } from "../diffusions/black.ts";
import { forwardCurve, logLinear } from "../market/curves.ts";
import { barycentric } from "../../numerics/math/lagrange.ts";
import { LagrangeSurface } from "./lagrange-surface.ts";
import { impliedVolatility, type Law } from "./law.ts";
import { kernelLawAt, scoreUnder } from "./kernels.ts";
import type { KernelSpec, SurfaceSpec } from "./spec.ts";
import { SplineSurface } from "./spline-surface.ts";

function checkShape({ knots, slices }: SurfaceSpec): void {
  const rises = (values: readonly number[]): boolean => values.every((value, i) => i === 0 || value > values[i - 1]);
  const isWhole = slices.every(({ slopes }) => slopes.length === knots.length);
  if (isWhole && rises(knots) && rises(slices.map(({ years }) => years))) return;
  const message =
    "The surface needs rising knots, rising times, and one slope for each knot in every slice. Take it whole from a calibration's result.";
  refuse("model.surface", message, "bad-model");
}

/** Joining the expiries takes a while, and one spec is often used with several kernels or grids. */
const built: WeakMap<SurfaceSpec, SplineSurface> = new WeakMap();

/** A calibrated model, at any time above zero (in years) and any strike. */
export class Surface {
  readonly forward: (years: number) => number;
  readonly discount: (years: number) => number;
  readonly expiries: readonly number[];
  readonly exDates: readonly number[];
  readonly splines: SplineSurface;
  /** Present when the map is the paper's polynomial. The splines then stand for the market. */
  readonly lagrange?: LagrangeSurface;
  readonly kernel: KernelSpec;
  #last?: { readonly years: number; readonly law: Law };

  constructor(spec: SurfaceSpec, kernel: KernelSpec) {
    checkShape(spec);
    this.kernel = kernel;
    this.expiries = spec.slices.map(({ years }) => years);
    this.forward = forwardCurve(spec.spot, spec.slices, spec.dividends);
    this.exDates = spec.dividends?.map(({ years }) => years) ?? [];
    this.discount = logLinear(1, spec.slices, "discount");
    this.splines = built.get(spec) ?? new SplineSurface(spec);
    built.set(spec, this.splines);
    if (spec.map === "spline") return;
    const market = spec.slices.map(({ years }) => {
      const law = this.splines.lawAt(years);
      return {
        years,
        spread: Math.log(law.level(0.5) / law.level(-0.5)),
        timeValue: (strike: number): number => Math.exp(law.logTimeValue(Math.log(strike))),
      };
    });
    this.lagrange = new LagrangeSurface(market, kernel, spec);
  }

  lawAt(years: number): Law {
    if (!(years > 0)) throw new DriftlabError("bad-option", `The time is ${years}, but it must be above 0.`);
    if (this.#last?.years !== years) this.#last = { years, law: (this.lagrange ?? this.splines).lawAt(years) };
    return this.#last.law;
  }

  #moneyness(years: number, strike: number): number {
    return Math.log(strike / this.forward(years));
  }

  /** g(t, ·) over the forward, as a function of the kernel's value. */
  mapAt(years: number): (x: number) => number {
    const collocation = this.lagrange?.collocationAt(years);
    if (collocation) return barycentric(collocation.nodes, collocation.values);
    const [kernel, law] = [kernelLawAt(this.kernel, years), this.lawAt(years)];
    const isNormal = this.kernel.name === "brownian" || this.kernel.name === "ou";
    return (x) => law.level(isNormal ? (x - kernel.mean) / kernel.spread : scoreUnder(kernel, x));
  }

  /** g(t, x). */
  level(years: number, x: number): number {
    return this.forward(years) * this.mapAt(years)(x);
  }

  /** Discounted. */
  price(years: number, strike: number, type: "call" | "put"): number {
    const k = this.#moneyness(years, strike);
    return (
      this.discount(years) *
      this.forward(years) *
      (Math.exp(this.lawAt(years).logTimeValue(k)) + intrinsicValue(k, type === "call" ? 1 : -1))
    );
  }

  impliedVolatility(years: number, strike: number): number {
    return impliedVolatility(this.lawAt(years), this.#moneyness(years, strike), years);
  }

  density(years: number, strike: number): number {
    return this.lawAt(years).density(this.#moneyness(years, strike)) / this.forward(years);
  }

  localVolatility(years: number, strike: number): number {
    return Math.sqrt(this.lawAt(years).localVariance(this.#moneyness(years, strike)));
  }
}
