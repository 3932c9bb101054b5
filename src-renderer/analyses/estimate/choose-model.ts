import { diffusions } from "../../../core/models/catalogue.ts";
import type { Form } from "../../fields/form.ts";

/** A typed model starts from the equation on screen. What belonged to the old model's parameters goes. */
export function chooseModel(form: Form, name: string): void {
  const current = form.get("model") ?? "ou";
  if (name === current || (name === "typed" && typeof current === "object")) return;
  const { drift, diffusion } = diffusions.find((model) => model.name === current) ?? diffusions[0];
  form.set("model", name === "typed" ? { drift, diffusion } : name);
  for (const option of ["fixed", "bounds", "start"]) form.set(option, undefined);
}
