import { z } from "zod";
import { analyses } from "../../core/analyses/registry.ts";
import { declarations, describeOption } from "../../core/base/options.ts";

type Schema = z.core.JSONSchema.BaseSchema;

/** The JSON Schema of a spec, in which each option has its declared title and help. */
export function specSchema(): Schema {
  const forms = analyses.map(({ name, summary, options }): Schema => {
    const json = z.toJSONSchema(options, {
      target: "draft-7",
      io: "input",
      override({ zodSchema, jsonSchema, path }): void {
        const { title, help, more } = declarations.get(zodSchema) ?? {};
        if (title !== undefined && help !== undefined)
          Object.assign(jsonSchema, { title, description: describeOption({ title, help, more }) });
        if (path.at(-1) === "dt") Object.assign(jsonSchema, { type: ["number", "string"], examples: ["1/252"] });
      },
    });
    const properties: Schema["properties"] = { $schema: { type: "string" }, ...json.properties };
    return { ...json, $schema: undefined, title: name, description: summary, properties };
  });
  return { $schema: "http://json-schema.org/draft-07/schema#", title: "Driftlab spec", oneOf: forms };
}
