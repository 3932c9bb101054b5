// An option is declared once. Its flag, help, form field, JSON Schema and row in the manual all follow from that.
import { z } from "zod";

/**
 * How a value is typed. "numbers" is one number or a list, "list" always a list, and "pairs" numbers by name.
 * A "curve" is one rate or one for each time, and a "schedule" is payments by date.
 * A "model" is one to simulate, which can be taken whole from an earlier result.
 */
export type OptionKind =
  | ("switch" | "choice" | "choices" | "text" | "formula" | "names")
  | ("number" | "numbers" | "list" | "matrix" | "pairs" | "curve" | "schedule" | "model" | "other");

/** A flag that is not simply the option's path in kebab case, with a value of the option's kind. */
export interface Flag {
  readonly name?: string;
  /** Stands for the value in the help, such as "name=lower:upper". */
  readonly value?: string;
  /** The value after one more use of the flag. It refuses text that it cannot read. */
  read?(text: string, earlier: never): unknown;
  /** Whether each use adds to the earlier ones. A list's does, unless this is false. */
  readonly repeats?: boolean;
  /** Why a second value is refused. Without this, it replaces the first, with a note. */
  readonly once?: string;
  /** The flags that cannot be given with it. */
  readonly conflicts?: readonly string[];
}

export interface Declaration {
  /** The field's label, with its unit. */
  readonly title: string;
  /** One short line. */
  readonly help: string;
  /** Its fold in the form and its heading in the help. An option with none is always in view. */
  readonly group?: string;
  /** What applies when an option with no fixed default is left out. */
  readonly unset?: string;
  /** Further sentences, for the manual and the JSON Schema. */
  readonly more?: string;
  /** Where the schema does not show it. */
  readonly kind?: OptionKind;
  /** The title of each value. */
  readonly choices?: Readonly<Record<string, string>>;
  /** A string is the flag's name. With false, only a spec can set the option. */
  readonly flag?: Flag | string | false;
  /** The flags of this object's options leave out its key: `forecast.horizon` is `--horizon`. `data` always is. */
  readonly flat?: boolean;
  /** This object is one value, and what is inside it are not options. */
  readonly whole?: boolean;
}

export interface Option extends Omit<Declaration, "flag" | "flat"> {
  /** Dotted, such as `forecast.horizon`. */
  readonly path: string;
  readonly kind: OptionKind;
  readonly default?: unknown;
  readonly required: boolean;
  readonly flag?: Flag & { readonly name: string };
  /** Without its default. */
  readonly schema: z.ZodType;
}

export const declarations: z.core.$ZodRegistry<Partial<Declaration>> = z.registry();

/** Adds to what is declared of a schema, such as the group of an option that several analyses share. */
export function declare<Schema extends z.ZodType>(schema: Schema, declaration: Partial<Declaration>): Schema {
  const copy = schema.clone();
  declarations.add(copy, declaration);
  return copy;
}

type Extras = Omit<Declaration, "title" | "help">;

export function option<Schema extends z.ZodType>(schema: Schema, title: string, help: string, extras?: Extras): Schema {
  return declare(schema, { title, help, ...extras });
}

/** `option`, for the options of one group. */
export function optionsIn(group: string): typeof option {
  return (schema, title, help, extras) => option(schema, title, help, { group, ...extras });
}

/** One of the keys of a table of titles. */
export function choiceOf<Key extends string>(choices: Readonly<Record<Key, string>>): z.ZodEnum<{ [K in Key]: K }> {
  return declare(z.enum(Object.keys(choices) as Key[]), { choices });
}

/** A time such as `0.004` or `"1/252"`. */
export function inYears(number: z.ZodNumber): z.ZodType<number> {
  const read = (value: unknown): unknown => {
    const [, top, bottom = "1"] =
      (typeof value === "string" && /^\s*([^/\s]+)\s*(?:\/\s*(\S+)\s*)?$/.exec(value)) || [];
    const years = Number(top) / Number(bottom);
    return Number.isFinite(years) ? years : value;
  };
  return declare(z.preprocess(read, number), { kind: "number", flag: { read: (text) => text } });
}

export const formulaText: z.ZodString = declare(z.string(), { kind: "formula" });

export const variableName: z.ZodString = z
  .string()
  .regex(/^\p{L}[\p{L}\p{N}_]*$/u, "must start with a letter and hold only letters, digits and _");

function renaming(from: string, to: string): <T>(value: T) => T {
  return <T>(value: T): T =>
    typeof value === "object" && value !== null && Object.hasOwn(value, from)
      ? (Object.fromEntries(Object.entries(value).map(([key, own]) => [key === from ? to : key, own])) as T)
      : value;
}

/** Values under names that the user chose. zod drops the key "__proto__", so that one passes through under another. */
export function byName<Value>(value: z.ZodType<Value>): z.ZodType<Record<string, Value>> {
  const alias = "(__proto__)";
  const record = z.preprocess(renaming("__proto__", alias), z.record(z.string(), value));
  return declare(record.transform(renaming(alias, "__proto__")), { kind: "pairs" });
}

/** The options that every analysis with intervals and random numbers ends with. */
export function levelAndSeed(group: string): { level: z.ZodDefault<z.ZodNumber>; seed: z.ZodDefault<z.ZodInt> } {
  return {
    level: option(z.number().min(0.5).max(0.9999).default(0.95), "Confidence level", "Of every interval", { group }),
    seed: option(z.int().min(0).default(1), "Seed", "Fixes the random draws", { group }),
  };
}

const KINDS: Partial<Record<string, OptionKind>> = {
  boolean: "switch",
  enum: "choice",
  number: "number",
  string: "text",
};
const LIST_KINDS: Partial<Record<string, OptionKind>> = { enum: "choices", number: "list", string: "names" };

function kindOf(schema: z.ZodType): OptionKind {
  return (
    (schema instanceof z.ZodArray ? LIST_KINDS[(schema.element as z.ZodType).type] : KINDS[schema.type]) ?? "other"
  );
}

function choicesIn(schema: z.core.$ZodType): Declaration["choices"] {
  if (!(schema instanceof z.ZodEnum)) return undefined;
  return declarations.get(schema)?.choices ?? Object.fromEntries(schema.options.map((value) => [value, String(value)]));
}

/**
 * Every option declared in a schema, in its order. Those inside an object follow it, and share its group.
 * `path` is where the schema stands in a spec, and `prefix` starts the names of its flags.
 */
export function optionsOf(
  schema: z.ZodType,
  path: readonly string[] = [],
  prefix: string = "",
  group?: string,
): Option[] {
  let [inner, declared] = [schema, { group, ...declarations.get(schema) }];
  while (inner instanceof z.ZodDefault || inner instanceof z.ZodOptional || inner instanceof z.ZodPrefault) {
    inner = inner.unwrap() as z.ZodType;
    declared = { ...declarations.get(inner), ...declared };
  }
  const { title, help = "", flat, kind = kindOf(inner), ...rest } = declared;
  const name = prefix + (path.at(-1) ?? "").replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  const given = typeof rest.flag === "string" ? { name: rest.flag } : rest.flag;
  const own: Option = {
    ...{ ...rest, title: title ?? "", help, kind, path: path.join("."), schema: inner, required: inner === schema },
    default: schema instanceof z.ZodDefault ? schema.def.defaultValue : undefined,
    choices: rest.choices ?? choicesIn(inner instanceof z.ZodArray ? inner.element : inner),
    flag: given === false || (kind === "other" && !given) ? undefined : { name, ...given },
  };
  const object = (inner instanceof z.ZodUnion ? inner.options : [inner]).find((each) => each instanceof z.ZodObject);
  const children = Object.entries<z.ZodType>((rest.whole ? undefined : object?.shape) ?? {})
    .flatMap(([key, child]) =>
      optionsOf(child, [...path, key], flat || name === "" || name === "data" ? prefix : `${name}-`, rest.group),
    )
    .map((child) => (path.length > 0 && !own.required ? { ...child, required: false } : child));
  return title === undefined ? children : [own, ...children];
}

/** Its title and help as sentences, for where there is no form around them. */
export function describeOption({ title, help, more }: Pick<Declaration, "title" | "help" | "more">): string {
  return [`${title}: ${help}`, more].flatMap((text) => (text ? text.replace(/\.?$/, ".") : [])).join(" ");
}

/** What applies when it is left out, or "" where that is nothing. */
export function defaultText({ default: value, unset = "" }: Option): string {
  return typeof value === "string" || typeof value === "number" || typeof value === "boolean" ? String(value) : unset;
}
