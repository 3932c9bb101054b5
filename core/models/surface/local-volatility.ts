import type { Model } from "../parts/model.ts";

export const localVolatility: Model = {
  name: "local-vol",
  title: "Calibrated surface",
  use: "Contracts on an asset whose option quotes have been calibrated.",
  equation: () => String.raw`dx = \frac{F'(t)}{F(t)}\,x\,dt + \sigma_{\text{loc}}(t, x)\,x\,dW`,
  parameters: [],
  domain: "positive",
  dynamics: { kind: "tables" },
};
