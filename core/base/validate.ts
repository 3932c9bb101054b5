import type { z } from "zod";
import { DriftlabError } from "./errors.ts";
import { didYouMean, listOf, quoted } from "./text.ts";

/** Well beyond any spec, and well within what JSON's readers and writers can follow. */
const DEEPEST_INPUT: number = 32;

function checkDepth(value: unknown, depth: number = 0): void {
  if (typeof value !== "object" || value === null) return;
  if (depth === DEEPEST_INPUT)
    throw new DriftlabError(
      "too-deep",
      `The JSON has more than ${DEEPEST_INPUT} levels of nesting, which no spec needs. Check that it is one.`,
    );
  for (const inner of Object.values(value)) checkDepth(inner, depth + 1);
}

/** Where a value has the shape of just one of a union's members, the fault is the one inside that member. */
function clearest(issues: readonly z.core.$ZodIssue[]): z.core.$ZodIssue {
  // A misspelt option also shows up as a missing one, and the spelling is the better clue.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const entered = issue.code === "invalid_union" ? issue.errors.filter(([{ path }]) => path.length > 0) : [];
  if (entered.length !== 1) return issue;
  const inner = clearest(entered[0]);
  return { ...inner, path: [...issue.path, ...inner.path] };
}

/** Checks a value against a schema. A refusal names the field, quotes the value and says what is expected. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, prefix: readonly string[] = []): T {
  checkDepth(value);
  const parsed = schema.safeParse(value, { reportInput: true });
  if (parsed.success) return parsed.data;
  const issue = clearest(parsed.error.issues);
  const path = [...prefix, ...issue.path.map(String)];
  if (issue.code === "unrecognized_keys") {
    const [key] = issue.keys;
    const known = keysAt(schema, issue.path);
    const hint =
      didYouMean(key, known) || ` Remove it${known.length > 0 ? `, or use ${listOf(known, "or", 30)}` : ""}.`;
    const field = [...path, key].join(".");
    throw new DriftlabError("bad-option", `There is no option ${quoted(field)}.${hint}`, { field });
  }
  const field = path.join(".");
  const subject = field === "" ? "The input" : quoted(field);
  const given = issue.input === undefined ? "is missing" : `is ${JSON.stringify(issue.input).slice(0, 80)}`;
  throw new DriftlabError("bad-option", `${subject} ${given}, but it ${requirement(issue)}.`, { field });
}

function requirement(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case "invalid_type": {
      const kinds: Record<string, string> = {
        int: "a whole number",
        array: "a list",
        object: "an object",
        string: "text",
      };
      return `must be ${kinds[issue.expected] ?? `a ${issue.expected}`}`;
    }
    case "too_small":
      if (issue.origin === "array" || issue.origin === "string")
        return `must have a length of at least ${issue.minimum}`;
      return `must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}`;
    case "too_big":
      if (issue.origin === "array" || issue.origin === "string")
        return `must have a length of at most ${issue.maximum}`;
      return `must be ${issue.inclusive ? "at most" : "below"} ${issue.maximum}`;
    case "invalid_value":
      return `must be ${listOf(
        issue.values.map((value) => JSON.stringify(value)),
        "or",
        40,
      )}`;
    case "invalid_union":
      return [...new Set(issue.errors.map(([first]) => requirement(first)))].join(", or ");
    default:
      return issue.message;
  }
}

/** The parts of zod's schemas that lead to an object's keys. */
interface Container {
  readonly shape?: Record<string, Container>;
  readonly element?: Container;
  readonly unwrap?: () => Container;
}

function keysAt(schema: object, path: readonly PropertyKey[]): string[] {
  const { shape, element, unwrap } = schema as Container;
  if (shape) return path.length === 0 ? Object.keys(shape) : keysAt(shape[String(path[0])] ?? {}, path.slice(1));
  if (element) return keysAt(element, path.slice(1));
  return unwrap ? keysAt(unwrap.call(schema), path) : [];
}
