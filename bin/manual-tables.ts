// The manual's tables of options and models, which are made from their declarations.
import { format } from "prettier";
import { z } from "zod";
import { analysisOf } from "../core/analyses/registry.ts";
import { defaultText, describeOption, optionsOf, type Option } from "../core/base/options.ts";
import { readOptionsSchema } from "../core/datasets/read-options.ts";
import { selectionSchema } from "../core/datasets/selection.ts";
import { modelSchema } from "../core/engines/simulation/options/model.ts";
import { catalogue } from "../core/models/catalogue.ts";
import { flagUsage } from "../src-main/flags/option-flags.ts";

const DOMAINS = { real: "any", positive: "positive", unit: "0 to 1" } as const;

function code(text: string): string {
  return `\`${text}\``;
}

function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const lines = [head, head.map(() => "---"), ...rows];
  return lines.map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`).join("\n");
}

function rangeText(schema: z.ZodType): string {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, maxItems } = z.toJSONSchema(schema, { io: "input" });
  const limits = { from: minimum, above: exclusiveMinimum, "up to": maximum, under: exclusiveMaximum };
  return [...Object.entries(limits), ["at most", maxItems] as const]
    .flatMap(([word, limit]) => (typeof limit === "number" && Math.abs(limit) < 1e15 ? [[word, limit] as const] : []))
    .map(([word, limit]) => `${word} ${limit >= 1e6 ? limit.toExponential().replace("+", "") : limit}`)
    .join(", ");
}

/** The values of a model's name are left to the table of models, so that a new model changes one page. */
function optionRow(option: Option): string[] {
  const { path, flag, choices, schema } = option;
  const isModel =
    choices !== undefined && Object.keys(choices).every((key) => catalogue.some(({ name }) => name === key));
  const values = choices ? Object.keys(choices).map(code).join(", ") : rangeText(schema);
  const byDefault = option.required ? "required" : defaultText(option);
  const usage = flag ? code(flagUsage(option).split(" ")[0]) : "";
  return [code(path), usage, isModel ? "a [model](models.md)" : values, byDefault, describeOption(option)];
}

/** The tables of options that several analyses share, which their own tables leave out. */
const SHARED: Readonly<Record<string, readonly Option[]>> = {
  reading: optionsOf(readOptionsSchema),
  series: optionsOf(selectionSchema.omit({ read: true }), ["data"]),
  model: optionsOf(modelSchema, ["model"]),
};

function optionsNamed(name: string): readonly Option[] {
  if (Object.hasOwn(SHARED, name)) return SHARED[name];
  const isShared = ({ path, kind, schema }: Option): boolean =>
    kind === "model" ||
    path.startsWith("data.read.") ||
    [...SHARED.series, ...SHARED.model].some((shared) => shared.schema === schema && shared.path === path);
  const own = optionsOf(analysisOf({ analysis: name }).options).filter((option) => !isShared(option));
  const groups = [undefined, ...new Set(own.map(({ group }) => group))];
  return own.sort((a, b) => groups.indexOf(a.group) - groups.indexOf(b.group));
}

function modelTable(): string {
  const rows = catalogue.map((model) => [
    code(model.name),
    `$${model.equation()}$`,
    model.parameters.map(({ name }) => code(name)).join(", "),
    DOMAINS[model.domain],
    (["dynamics", "likelihood", "prices"] as const).filter((part) => model[part]).join(", ") +
      ("transition" in model && model.transition ? ", exact law" : ""),
    `${model.title}. ${model.use}`,
  ]);
  return table(["Name", "Equation", "Parameters", "Values", "Parts", "Use it for"], rows);
}

/** A page in which what stands between `<!-- table: NAME -->` and `<!-- end -->` is made afresh. */
export function withTables(page: string): Promise<string> {
  const filled = page.replace(/^<!-- table: ([\w-]+) -->$[^]*?^<!-- end -->$/gm, (_, name: string) => {
    const head = ["Option", "Flag", "Values", "Default", "Meaning"];
    const text = name === "models" ? modelTable() : table(head, optionsNamed(name).map(optionRow));
    return `<!-- table: ${name} -->\n\n${text}\n\n<!-- end -->`;
  });
  return format(filled, { parser: "markdown", printWidth: 120 });
}
