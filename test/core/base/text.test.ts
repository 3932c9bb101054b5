import { expect, it } from "vitest";
import { formatMeasured, formatNumber } from "../../../core/base/text.ts";

it("numbers are printed with digits that follow the error, and never as NaN", () => {
  expect([
    formatMeasured(5.458143, 0.587),
    formatMeasured(1.033351, 0.0147),
    formatMeasured(-0.0001, 0.3),
    formatNumber(NaN),
    formatNumber(1234567),
  ]).toEqual(["5.46", "1.0334", "0.00", "–", "1,234,567"]);
});
