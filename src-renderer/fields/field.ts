// A field is a declared option, with what a layout says of it.
import { ZodArray, type ZodType } from "zod";
import { optionsOf, type Option, type OptionKind } from "../../core/base/options.ts";
import { isWithin, type FormValues } from "./form.ts";

export type Choices = readonly { readonly label: string; readonly value: string }[];

/** One input, with its label and its line of help. */
export interface Control extends Pick<Option, "path" | "title" | "help" | "kind" | "unset" | "default"> {
  readonly choices?: Choices;
  /** Of its row's width. Neighbours that fit stand side by side. */
  readonly share?: number;
  /** Stands in for reading the path. */
  readonly current?: unknown;
  /** Stands in for setting the path, where a choice changes more than that. */
  readonly choose?: (value: never) => void;
  /** In LaTeX, before the title. */
  readonly symbol?: string;
  /** A number between bounds is set by dragging, in steps of this size. */
  readonly slider?: number;
  readonly schema?: ZodType;
  /** Its refusal is shown elsewhere. */
  readonly quiet?: boolean;
}

/** A number under a name that the user or a model chose. Without help of its own, it has its option's. */
export type Part = Partial<Control> & Pick<Control, "path" | "title">;

/** An object whose options are framed together. */
export interface Card {
  readonly path: string;
  readonly fields: readonly Field[];
  /** A name and a note, under which it folds away. */
  readonly heading?: readonly [string, string];
  /** The label of the button that removes it. */
  readonly removal?: string;
}

export interface Field extends Control {
  /** The declared path, where the control has another. */
  readonly key: string;
  readonly group?: string;
  /** It holds for the options inside too. An option that has a value is shown regardless. */
  readonly shown: boolean;
  /** In place of the control: blocks of named numbers, in two columns. */
  readonly parts?: readonly (readonly Control[])[];
  /** In place of the control: the label of each item of a list, which can only be removed here. */
  readonly tags?: readonly string[];
  /** Above the control: one for each item of a list, or one for an object. */
  readonly cards?: readonly Card[];
  /** A button that lengthens a list. */
  readonly addition?: { readonly label: string; readonly item: object };
  /** Follows the removal of an item. */
  readonly removed?: () => void;
}

export interface Steering extends Partial<Omit<Field, "key" | "parts" | "cards">> {
  /** After the declared ones. */
  readonly moreChoices?: Choices;
  readonly parts?: readonly (readonly Part[])[];
  readonly card?: (path: string, index: number) => CardSteering;
}

export interface CardSteering extends Pick<Card, "heading" | "removal"> {
  readonly layout?: Layout;
}

/** By declared path. These options come first, in this order, and the others follow as they are declared. */
export type Layout = Readonly<Record<string, Steering | undefined>>;

/** The kinds that no single control can edit. */
const COMPOSITE: readonly OptionKind[] = ["model", "other"];

/** In characters, the most that reads well in half a row. */
const NARROW = { title: 20, unset: 17, help: 44 } as const;

export function choicesOf(titles: Readonly<Record<string, string>> | readonly string[]): Choices {
  return Array.isArray(titles)
    ? titles.map((value: string) => ({ label: value, value }))
    : Object.entries(titles).map(([value, title]: string[]) => ({
        label: title[0].toUpperCase() + title.slice(1),
        value,
      }));
}

export function hasControl({ kind, parts }: Field): boolean {
  return !parts && !COMPOSITE.includes(kind);
}

/** Whether it holds something other than its default. */
export function isSet(form: FormValues, field: Control): boolean {
  const value = form.get(field.path);
  return value !== undefined && JSON.stringify(value) !== JSON.stringify(field.default);
}

function controlOf({ choices, ...option }: Option): Control {
  const { kind, title, help, unset = "" } = option;
  const fits = title.length <= NARROW.title && unset.length <= NARROW.unset && help.length <= NARROW.help;
  return { ...option, choices: choices && choicesOf(choices), share: kind === "number" && fits ? 0.5 : 1 };
}

/** With no steering, a list of objects that declare options can be lengthened, edited and shortened. */
function listSteering({ schema }: Option): Steering | undefined {
  if (!(schema instanceof ZodArray) || optionsOf(schema.element as ZodType).length === 0) return undefined;
  return { card: () => ({ removal: "Remove" }), addition: { label: "Add one", item: {} } };
}

function cardsOf({ path, schema }: Option, card: NonNullable<Steering["card"]>, form: FormValues): Card[] {
  const isList = schema instanceof ZodArray;
  const places = isList ? ((form.get(path) ?? []) as unknown[]).map((_, i) => `${path}.${i}`) : [path];
  return places.map((place, i) => {
    const { layout, ...rest } = card(place, i);
    const inside = optionsOf(isList ? (schema.element as ZodType) : schema, place.split("."));
    return { ...rest, path: place, fields: arrange(inside, layout ?? {}, form) };
  });
}

/** The fields of some options, in the order that they are laid out. */
export function arrange(options: readonly Option[], layout: Layout, form: FormValues): Field[] {
  const listed = Object.keys(layout);
  const around = (path: string): string[] => listed.filter((outer) => outer !== path && isWithin(path, outer));

  function fieldOf(option: Option): Field {
    const { moreChoices, parts, card, ...steering } = layout[option.path] ?? listSteering(option) ?? {};
    const control = { ...controlOf(option), ...steering };
    const applies = steering.shown ?? around(option.path).every((outer) => layout[outer]?.shown !== false);
    const partOf = (part: Part): Control => {
      const { help } = options.findLast(({ path }) => isWithin(part.path, path)) ?? option;
      return { help, kind: "number", ...part };
    };
    return {
      ...control,
      ...(moreChoices && { choices: [...(control.choices ?? []), ...moreChoices] }),
      key: option.path,
      shown: applies || isSet(form, control),
      parts: parts?.map((block) => block.map(partOf)),
      cards: card && cardsOf(option, card, form),
    };
  }

  const rankOf = ({ path }: Option): number => {
    const rank = listed.indexOf(listed.includes(path) ? path : (around(path).at(-1) ?? ""));
    return rank < 0 ? listed.length : rank;
  };
  // How a file is read belongs to its import.
  const fields = options
    .filter(({ path }) => !path.includes(".read.") && around(path).every((outer) => !layout[outer]?.card))
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .map(fieldOf);
  // Where a control chooses what an object is, the options inside wait until there is one.
  const absent = fields.filter((field) => hasControl(field) && typeof form.get(field.path) !== "object");
  const waits = ({ path }: Field): boolean => absent.some((outer) => outer.path !== path && isWithin(path, outer.path));
  return fields.map((field) => (waits(field) ? { ...field, shown: false } : field));
}
