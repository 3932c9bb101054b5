import { z } from "zod";
import { analyses } from "../../core/analyses/registry.ts";
import { analysisFlags } from "../flags/analysis-flags.ts";

type Schema = z.core.JSONSchema.BaseSchema;

/** The JSON Schema of a spec. An option that is also a flag takes that flag's help as its description. */
export function specSchema(): Schema {
  const forms = analyses.map(({ name, options: schema }): Schema => {
    const { description, options } = analysisFlags(name);
    const json = z.toJSONSchema(schema, {
      target: "draft-7",
      io: "input",
      override({ jsonSchema, path }): void {
        if (path.at(-1) === "dt") Object.assign(jsonSchema, { type: ["number", "string"], examples: ["1/252"] });
      },
    });
    const described = Object.entries(json.properties ?? {}).map(([key, property]): [string, Schema] => {
      const help = options.find((option) => option.attributeName() === key && !option.negate)?.description;
      return [key, { description: key === "model" ? undefined : help, ...(property as Schema) }];
    });
    return {
      ...json,
      $schema: undefined,
      title: name,
      description,
      properties: { $schema: { type: "string" }, ...Object.fromEntries(described) },
    };
  });
  return { $schema: "http://json-schema.org/draft-07/schema#", title: "Driftlab spec", oneOf: forms };
}
