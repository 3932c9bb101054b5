import { expect, it } from "vitest";
import { blackPrice } from "../../../../core/models/diffusions/black.ts";
import { exercisePremium } from "../../../../core/engines/calibration/american/early-exercise.ts";
import { expectRelative } from "../../../support/data.ts";

it("Barone-Adesi and Whaley's premium brings Black's price near the American put's 4.4866", () => {
  const carry = { spot: 36, forward: 36 * Math.exp(0.06), discount: Math.exp(-0.06) };
  expectRelative(
    36 * blackPrice(Math.log(40 / carry.forward), 0.2, -1) + exercisePremium(carry, 40, -1, 0.2),
    4.486628,
    0.01,
  );
  expect(exercisePremium(carry, 40, 1, 0.2)).toBe(0);
});
