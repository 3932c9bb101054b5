import { gbm } from "../diffusions/walks.ts";
import type { Model } from "../parts/model.ts";

export const basket: Model = {
  name: "basket",
  title: "Basket",
  use: "A weighted sum of correlated prices, each a geometric Brownian motion.",
  equation: () => String.raw`X_t = \sum_i w_i X^i_t, \quad dX^i_t = \mu_i X^i_t\,dt + \sigma_i X^i_t\,dW^i_t`,
  parameters: gbm.parameters,
  domain: "positive",
  example: { x0: [100, 100, 100], parameters: { sigma: [0.2, 0.25, 0.3] }, correlation: 0.5 },
  dynamics: { kind: "copies", of: gbm },
};
