import { expect, it } from "vitest";
import { barycentric } from "../../../../core/numerics/math/lagrange.ts";
const expectClose = (values, expected, digits) =>
  expect(values).toEqual(expected.map((value) => expect.closeTo(value, digits)));

it("the barycentric form interpolates a polynomial exactly, inside and outside its nodes", () => {
  const cubic = (x) => x ** 3 - 2 * x + 1;
  expectClose([-5, 0.3, 2].map(barycentric([-1, 0, 2, 3], [-1, 0, 2, 3].map(cubic))), [-5, 0.3, 2].map(cubic), 10);
});
