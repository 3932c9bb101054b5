/** A catalogue model that is another with some parameters held. */
export interface Nesting {
  readonly restricted: string;
  readonly general: string;
  readonly restriction: string;
  /** The law of the likelihood ratio: χ², half of it on a bound, or Dickey and Fuller's at κ = 0. */
  readonly kind: "regular" | "bound" | "unit-root";
}

const PAIRS: readonly (readonly [string, string, string, Nesting["kind"]?])[] = [
  ["bm", "ou", "no mean reversion", "unit-root"],
  ["gbm", "exp-ou", "no mean reversion", "unit-root"],
  ["gbm", "cev", "γ = 1"],
  ["square-root", "cev", "γ = ½"],
  ["ou", "ckls", "γ = 0"],
  ["cir", "ckls", "γ = ½"],
  ["igbm", "ckls", "γ = 1"],
  ["ou", "pearson", "a = b = 0"],
  ["cir", "pearson", "a = c = 0"],
  ["igbm", "pearson", "b = c = 0"],
  ["jacobi", "pearson", "a = −b, c = 0"],
  ["ou", "student", "λ = 0", "bound"],
  ["ou", "hyperbolic", "λ = 0", "bound"],
  ["ou", "double-well", "b = 0", "bound"],
  ["ou", "seasonal-ou", "a = b = 0"],
  ["ou", "trend-ou", "a = 0"],
  ["ckls", "ait-sahalia", "a = d = 0"],
  ["three-halves", "ait-sahalia", "a = b = 0, γ = 1.5"],
  ["logistic", "ait-sahalia", "a = b = 0, γ = 1"],
  ["radial-ou", "ait-sahalia", "b = d = 0, γ = 0"],
];

export const nestings: readonly Nesting[] = PAIRS.map(([restricted, general, restriction, kind = "regular"]) => ({
  restricted,
  general,
  restriction,
  kind,
}));
