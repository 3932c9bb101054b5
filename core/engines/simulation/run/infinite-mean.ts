import { unboundedRecursions } from "../contracts/bounded.ts";
import type { Variant } from "./plan.ts";

/** The cause and the remedy, where an unbounded payoff reads a variable whose mean is infinite. */
export function infiniteMeanOf({ contract, system, spec }: Variant): string | undefined {
  const wild = unboundedRecursions(contract.payoff, system, spec.horizon).find(({ model }) => model?.step?.lacksMean);
  return (
    wild &&
    `This model's tails are so heavy that the mean of ${wild.name} is infinite in theory, and an unbounded payoff's may be too, so more paths need not help. Cap the payoff with min(), value a put or a chance, or shorten the horizon.`
  );
}
