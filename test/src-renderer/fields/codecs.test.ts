import { expect, it } from "vitest";
import { fromText, toText } from "../../../src-renderer/fields/codecs.ts";

it.each([
  ["numbers", "0.2", 0.2],
  ["list", "0.2", [0.2]],
  ["names", "WTI spot, Brent", ["WTI spot", "Brent"]],
  ["pairs", "kappa=1, theta=-0.5", { kappa: 1, theta: -0.5 }],
  ["pairs", "kappa=1, the", "kappa=1, the"],
  ["number", "1/252", "1/252"],
])("a field of the kind %s reads and writes %s, or keeps it for the service to judge", (kind, text, value) => {
  expect([fromText(kind, text), toText(value)]).toEqual([value, text]);
});
