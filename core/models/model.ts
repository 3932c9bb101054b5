export type Parameters = Readonly<Record<string, number>>;

export interface Parameter {
  readonly name: string;
  readonly meaning: string;
  readonly range: "real" | "positive" | "correlation";
  /** A typical value, which the page starts from. */
  readonly example: number;
}

/** An exact Gaussian step of y, the level or its logarithm: y′ = decay·y + shift + √variance·Z. */
export interface GaussianStep {
  readonly decay: number;
  readonly shift: number;
  readonly variance: number;
}

/** An exact square-root step: x′ = scale·χ²(degrees, decay·x / scale). */
export interface SquareRootStep {
  readonly decay: number;
  readonly scale: number;
  readonly degrees: number;
}

export type Transition =
  | {
      readonly law: "normal" | "lognormal";
      readonly step: (parameters: Parameters, dt: number) => GaussianStep;
    }
  | { readonly law: "chi-squared"; readonly step: (parameters: Parameters, dt: number) => SquareRootStep };

/** A diffusion dX = drift·dt + diffusion·dW, with both written in the formula language. Time is in years. */
export interface Model {
  readonly name: string;
  readonly title: string;
  /** When to choose it. */
  readonly use: string;
  readonly drift: string;
  readonly diffusion: string;
  readonly parameters: readonly Parameter[];
  readonly domain: "real" | "positive";
  readonly exampleStart: number;
  /** The law of one step, where it is known. */
  readonly transition?: Transition;
}
